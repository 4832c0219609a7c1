package dev.satchel.server.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.sql.DerbyDatabase;
import dev.satchel.storage.sql.Sql;
import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DerbyCatalogTest {
    @Test
    void keepsWhatWasCommittedOverARestartAndRefusesANewerFormat(@TempDir Path data) throws SQLException {
        Path folder = data.resolve("a;b");
        DerbyCatalog first = DerbyCatalog.open(folder);
        first.update(tables -> tables.revisions().name("kept"));
        first.close();

        assertThat(catchThrowableOfType(SatchelException.class, () -> idOf(first))
                        .code())
                .isEqualTo(ProblemCode.UNAVAILABLE);
        try (DerbyCatalog second = DerbyCatalog.open(folder)) {
            assertThat(idOf(second)).isEqualTo("kept");
        }

        try (DerbyDatabase derby = DerbyDatabase.open(folder);
                Sql sql = new Sql(derby.connect())) {
            sql.inTransaction(same -> same.update("UPDATE format_version SET version = 99"));
        }
        assertThat(catchThrowableOfType(SatchelException.class, () -> DerbyCatalog.open(folder))
                        .code())
                .isEqualTo(ProblemCode.NEWER_FORMAT);
    }

    private static String idOf(Catalog catalog) {
        return catalog.read(tables -> tables.revisions().state().id());
    }
}
