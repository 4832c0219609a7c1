package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.DataFiles.clientOf;
import static dev.satchel.testkit.server.DataFiles.copy;
import static dev.satchel.testkit.server.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.server.ServerData;
import dev.satchel.server.ServerOptions;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.PostgresCatalog;
import dev.satchel.storage.settings.Settings;
import dev.satchel.storage.sql.SchemaMigrations;
import dev.satchel.storage.sql.Sql;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.cluster.PostgreSql;
import dev.satchel.testkit.cluster.S3Proxy;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Instant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What only PostgreSQL can show: a copy of the database, an upgrade, and its own settings. */
@Tag("interop")
class SharedInStepTest {
    private final String catalog = PostgreSql.shared().newCatalog();
    private final String store = S3Proxy.shared().newAddress();

    @TempDir
    Path data;

    @Test
    void aCopyOfTheDatabaseDeletesNothingFromTheLiveBucketThoughItIsUpToDate() {
        try (TestServer live = serve(catalog)) {
            clientOf(live).begin().create("a", "small").commit();
            clientOf(live).begin().create("b", "so a sweep would merge them").commit();
        }
        String copy = copyOfDatabase();

        try (ServerData swept = ServerData.open(on(ServerOptions.in(data), copy))) {
            assertThat(assertRefused(
                            ProblemCode.WRONG_STATE, () -> swept.upkeep().sweep(true, UpkeepListener.NONE)))
                    .hasMessageContainingAll("is a copy", "server adopt");
        }
        try (TestServer served = serve(copy)) {
            clientOf(served).begin().create("c", "only in the copy").commit();
            assertRefused(
                    ProblemCode.WRONG_STATE, () -> served.running().upkeep().sweep(true, UpkeepListener.NONE));
        }
        try (TestServer live = serve(catalog);
                ServerData beside = ServerData.open(on(ServerOptions.in(data), catalog))) {
            assertThat(clientOf(live).text("a")).isEqualTo("small");
            assertRefused(ProblemCode.WRONG_STATE, () -> live.running().upkeep().sweep(true, UpkeepListener.NONE));
            assertThat(beside.adopt().packs()).isEqualTo(1);
            assertThat(live.running().upkeep().sweep(true, UpkeepListener.NONE).bytesDeleted())
                    .isPositive();
            assertThat(live.running()
                            .upkeep()
                            .verify(false, UpkeepListener.NONE)
                            .faults())
                    .isZero();
        }
    }

    @Test
    void upgradesACatalogOfTheFirstRelease() throws SQLException {
        StoredContent content =
                new StoredContent(new ChunkRef(Sha256.of(new byte[1]), 900_000, 1), Sha256.of(new byte[2]));
        try (Sql sql = new Sql(DriverManager.getConnection(catalog))) {
            new SchemaMigrations("catalog", PostgresCatalog.class, "postgresql-", 1).applyTo(sql);
            sql.inTransaction(same -> same.update("UPDATE repository SET head = 1")
                    + same.update(
                            "INSERT INTO node VALUES (1, ?, ?, 1, 0, 0, FALSE, 900000, ?, ?, 1, NULL)",
                            new byte[] {'a', 0},
                            Long.MAX_VALUE,
                            content.sha256().toBytes(),
                            content.root().digest().toBytes()));
        }

        try (Catalog upgraded = PostgresCatalog.open(catalog, "", 4)) {
            upgraded.update(tables -> {
                assertThat(tables.fileDigests().takeUntried(Instant.now())).contains(content);
                assertThat(tables.progress().hasServed()).isTrue();
            });
        }
    }

    @ParameterizedTest
    @CsvSource({"off,on", "local,on", "remote_write,on", "remote_apply,remote_apply"})
    void commitsAtLeastAsDurablyAsOn(String operators, String used) throws SQLException {
        try (Catalog opened = PostgresCatalog.open(catalog + "&options=-c%20synchronous_commit=" + operators, "", 4);
                Sql sql = new Sql(DriverManager.getConnection(catalog))) {
            sql.inTransaction(same ->
                    same.update("ALTER TABLE token ADD level TEXT DEFAULT current_setting('synchronous_commit')"));

            opened.update(tables -> tables.tokens()
                    .add(new TokenInfo("ann", TokenRole.WRITE, Instant.EPOCH, null), Sha256.of(new byte[1])));

            assertThat(sql.first("SELECT level FROM token", row -> row.getString(1)))
                    .contains(used);
        }
    }

    private TestServer serve(String database) {
        return TestServer.startWith(data, options -> on(options, database));
    }

    private ServerOptions on(ServerOptions options, String database) {
        return options.withCatalog(database).withStore(store).withSettings(Settings.of(S3Proxy.SERVER_SETTINGS));
    }

    /** Every table, loaded into another schema, as from a dump. */
    private String copyOfDatabase() {
        String copy = PostgreSql.shared().newCatalog();
        PostgreSql.shared().execute("""
        DO $$ DECLARE name text; BEGIN
          FOR name IN SELECT tablename FROM pg_tables WHERE schemaname = 'OLD' LOOP
            EXECUTE format('CREATE TABLE NEW.%1$I (LIKE OLD.%1$I INCLUDING ALL)', name);
            EXECUTE format('INSERT INTO NEW.%1$I SELECT * FROM OLD.%1$I', name);
          END LOOP;
        END $$""".replace("OLD", schemaOf(catalog)).replace("NEW", schemaOf(copy)));
        return copy;
    }

    private static String schemaOf(String url) {
        return url.substring(url.lastIndexOf('=') + 1);
    }
}
