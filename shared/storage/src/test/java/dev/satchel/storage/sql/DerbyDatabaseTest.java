package dev.satchel.storage.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Properties;
import org.apache.derby.iapi.jdbc.AutoloadedDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DerbyDatabaseTest {
    @Test
    void comesBackAfterTheWholeEngineHasShutDown(@TempDir Path folder) throws SQLException {
        try (DerbyDatabase derby = DerbyDatabase.open(folder.resolve("database"))) {
            try (Sql sql = new Sql(derby.connect())) {
                sql.inTransaction(same -> same.update("CREATE TABLE kept (number INTEGER)"));
            }

            // As it does by itself after some failures of a disk.
            assertThatThrownBy(() -> new AutoloadedDriver().connect("jdbc:derby:;shutdown=true", new Properties()))
                    .hasMessageContaining("system shutdown");

            try (Sql sql = new Sql(derby.connect())) {
                long rows = sql.inTransaction(same -> same.number("SELECT COUNT(*) FROM kept"));
                assertThat(rows).isZero();
            }
        }
    }
}
