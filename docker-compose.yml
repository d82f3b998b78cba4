# `docker compose up --build` starts Elasticsearch, imports the sample and serves it on http://127.0.0.1:3100.

x-vicus: &vicus
  build: .
  environment:
    PELIAS_CONFIG: /etc/vicus/pelias.json
  volumes:
    - ./docker/pelias.json:/etc/vicus/pelias.json:ro

services:
  elasticsearch:
    image: elasticsearch:8.18.0
    environment:
      discovery.type: single-node
      # Only this machine can reach the port below.
      xpack.security.enabled: "false"
      ES_JAVA_OPTS: -Xms1g -Xmx1g
    ports:
      - 127.0.0.1:9200:9200
    volumes:
      - index:/usr/share/elasticsearch/data
    healthcheck:
      test: ["CMD", "curl", "-fs", "http://127.0.0.1:9200/_cluster/health?wait_for_status=yellow&timeout=3s"]
      interval: 5s
      timeout: 5s
      retries: 60
    restart: unless-stopped

  import:
    <<: *vicus
    command: ["import", "/usr/share/vicus/sample"]
    healthcheck:
      disable: true
    depends_on:
      elasticsearch:
        condition: service_healthy

  # The image's own health check asks /ready.
  api:
    <<: *vicus
    command: ["serve"]
    ports:
      - 127.0.0.1:3100:3100
    depends_on:
      import:
        condition: service_completed_successfully
    restart: unless-stopped

volumes:
  index:
