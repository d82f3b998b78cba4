FROM rust:1.95-slim-bookworm AS build
WORKDIR /src
COPY . .
RUN cargo build --release --locked -p vicus && strip target/release/vicus

FROM debian:bookworm-slim
RUN useradd --uid 10001 --user-group --home-dir /data vicus && install -d -o vicus -g vicus /data
COPY --from=build /src/target/release/vicus /usr/local/bin/vicus
COPY bin /usr/share/vicus/bin
COPY docker/vicus /usr/share/vicus/bin/vicus
COPY sample /usr/share/vicus/sample
USER 10001:10001
# Pelias runs ./bin/download and ./bin/parallel. The entry point moves to /data before it runs vicus.
WORKDIR /usr/share/vicus
ENV HOST=0.0.0.0 PORT=3100 PATH=/usr/share/vicus/bin:$PATH
EXPOSE 3100
# The image has no HTTP client, so bash asks.
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s CMD ["bash", "-c", \
    "exec 3<>/dev/tcp/127.0.0.1/$PORT && printf 'GET /ready HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["/usr/share/vicus/bin/vicus"]
CMD ["serve"]
