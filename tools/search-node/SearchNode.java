import com.ibm.icu.text.Normalizer2;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.icu.ICUFoldingFilter;
import org.apache.lucene.analysis.icu.ICUNormalizer2CharFilter;
import org.opensearch.analysis.common.CommonAnalysisPlugin;
import org.opensearch.common.logging.LogConfigurator;
import org.opensearch.common.settings.Settings;
import org.opensearch.env.Environment;
import org.opensearch.http.HttpServerTransport;
import org.opensearch.index.analysis.CharFilterFactory;
import org.opensearch.index.analysis.TokenFilterFactory;
import org.opensearch.index.mapper.GeoShapeFieldMapper;
import org.opensearch.index.mapper.Mapper;
import org.opensearch.indices.analysis.AnalysisModule.AnalysisProvider;
import org.opensearch.node.InternalSettingsPreparer;
import org.opensearch.node.Node;
import org.opensearch.plugins.AnalysisPlugin;
import org.opensearch.plugins.MapperPlugin;
import org.opensearch.plugins.Plugin;
import org.opensearch.transport.Netty4Plugin;

/** One real search node on loopback. For Elasticsearch, `install` changes the package names. */
public final class SearchNode extends Node {
    private SearchNode(Environment environment, List<Class<? extends Plugin>> plugins) {
        super(environment, plugins, true);
    }

    public static void main(String[] args) throws Exception {
        Settings settings = Settings.builder()
                .put("path.home", args[0])
                .put("http.port", args[1])
                .put("transport.port", 0)
                .put("network.host", "127.0.0.1")
                .put("discovery.type", "single-node")
                .put("cluster.routing.allocation.disk.threshold_enabled", false)
                .build();
        LogConfigurator.configureWithoutConfig(Settings.builder().put("logger.level", "warn").build());
        List<Class<? extends Plugin>> plugins = args[2].equals("icu")
                ? List.of(Netty4Plugin.class, CommonAnalysisPlugin.class, Geo.class, Icu.class)
                : List.of(Netty4Plugin.class, CommonAnalysisPlugin.class, Geo.class);
        Environment environment = InternalSettingsPreparer.prepareEnvironment(settings, Map.of(), null, () -> "node");
        Node node = new SearchNode(environment, plugins).start();
        int port = node.injector().getInstance(HttpServerTransport.class).boundAddress().publishAddress().getPort();
        Files.writeString(Path.of(args[0], "url"), "http://127.0.0.1:" + port);
        Thread.currentThread().join();
    }

    /** The core holds the `geo_shape` type, but leaves it to a module to register. */
    public static final class Geo extends Plugin implements MapperPlugin {
        @Override
        public Map<String, Mapper.TypeParser> getMappers() {
            return Map.of("geo_shape", new GeoShapeFieldMapper.TypeParser());
        }
    }

    /** The two filters of `analysis-icu` that Pelias names, from the Lucene classes that it wraps. */
    public static final class Icu extends Plugin implements AnalysisPlugin {
        @Override
        public Map<String, AnalysisProvider<TokenFilterFactory>> getTokenFilters() {
            return Map.of("icu_folding", (index, environment, name, settings) -> new TokenFilterFactory() {
                public String name() { return name; }
                public TokenStream create(TokenStream tokens) { return new ICUFoldingFilter(tokens); }
            });
        }

        @Override
        public Map<String, AnalysisProvider<CharFilterFactory>> getCharFilters() {
            return Map.of("icu_normalizer", (index, environment, name, settings) -> new CharFilterFactory() {
                public String name() { return name; }
                public Reader create(Reader text) { return new ICUNormalizer2CharFilter(text, Normalizer2.getNFKCInstance()); }
            });
        }
    }
}
