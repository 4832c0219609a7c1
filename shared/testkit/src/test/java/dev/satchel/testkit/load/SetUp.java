package dev.satchel.testkit.load;

import static java.util.stream.Collectors.toMap;

import dev.satchel.server.ServerOptions;
import dev.satchel.storage.settings.Settings;
import dev.satchel.storage.sql.Sql;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.cluster.PostgreSql;
import dev.satchel.testkit.cluster.S3Proxy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The two places where a server can keep its data. */
enum SetUp {
    DERBY_AND_FOLDER,
    POSTGRESQL_AND_S3;

    /** Both, unless {@code -Dsetup=derby} or {@code -Dsetup=postgresql} is given. */
    static Stream<SetUp> chosen() {
        String wanted = System.getProperty("setup", "").toUpperCase(Locale.ROOT);
        return Stream.of(values()).filter(setUp -> setUp.name().startsWith(wanted));
    }

    ServerOptions in(Path data) {
        ServerOptions options = ServerOptions.in(data).withAdminToken(TestServer.TOKEN);
        return this == DERBY_AND_FOLDER
                ? options
                : options.withCatalog(PostgreSql.shared().newCatalog())
                        .withStore(S3Proxy.shared().newAddress())
                        .withSettings(Settings.of(S3Proxy.SERVER_SETTINGS));
    }

    /** The size of each table with its indexes, or of the whole where the database does not tell them apart. */
    Map<String, Long> catalogBytes(ServerOptions options) throws IOException, SQLException {
        if (this == DERBY_AND_FOLDER) {
            try (Stream<Path> files = Files.list(options.data().resolve("catalog/seg0"))) {
                return Map.of(
                        "all", files.mapToLong(file -> file.toFile().length()).sum());
            }
        }
        try (Sql sql = new Sql(DriverManager.getConnection(options.catalog()))) {
            String query =
                    "SELECT relname, pg_total_relation_size(oid) FROM pg_class WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace";
            return sql.list(query, row -> Map.entry(row.getString(1), row.getLong(2))).stream()
                    .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
        }
    }
}
