package dev.satchel.storage.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A crash is a copy of a database that is open and idle. Its commits are then only in its log, of three files. */
class DerbyLogTest {
    private static final int ROWS = 14;

    private static Path crashed;
    private Path database;

    @BeforeAll
    static void crash(@TempDir Path folder) throws IOException, SQLException {
        Path live = folder.resolve("live");
        try (DerbyDatabase derby = DerbyDatabase.open(live);
                Sql sql = new Sql(derby.connect())) {
            sql.inTransaction(same -> same.update("CREATE TABLE kept (content BLOB)"));
        }
        try (DerbyDatabase derby = DerbyDatabase.open(live);
                Sql sql = new Sql(derby.connect())) {
            Random random = new Random(1);
            for (int i = 0; i < ROWS; i++) {
                byte[] content = new byte[i < ROWS - 2 ? 800_000 : 100];
                random.nextBytes(content);
                sql.inTransaction(same -> same.update("INSERT INTO kept VALUES (?)", (Object) content));
            }
            crashed = copy(live, folder.resolve("crashed"));
        }
    }

    @BeforeEach
    void copyCrashed(@TempDir Path folder) throws IOException {
        database = copy(crashed, folder.resolve("database"));
    }

    @Test
    void aWholeLogIsRecoveredThoughItsLastWriteWasTorn() throws IOException, SQLException {
        try (RandomAccessFile log = lastLog()) {
            log.seek(logEnd());
            log.writeInt(21);
            log.writeLong((3L << 32) | logEnd());
            log.writeShort(0x81);
        }

        assertThat(rows()).isEqualTo(ROWS);
        assertThat(rows()).isEqualTo(ROWS);
    }

    @Test
    void aMissingFileIsRefusedUntilItIsPutBack() throws IOException, SQLException {
        for (String name : new String[] {"log/log1.dat", "log/log2.dat", "log/log3.dat"}) {
            Files.delete(database.resolve(name));
            assertRefused(database.resolve(name) + " is missing");
            Files.copy(crashed.resolve(name), database.resolve(name));
        }

        assertThat(rows()).isEqualTo(ROWS);
    }

    @Test
    void aLogThatIsCutOrHasAFlippedByteIsRefused() throws IOException {
        try (RandomAccessFile log = lastLog()) {
            log.seek(logEnd() - 6);
            int sound = log.read();
            log.seek(logEnd() - 6);
            log.write(~sound);
            assertRefused("log3.dat is cut short or damaged");

            log.setLength(logEnd() / 2);
            assertRefused("log3.dat is cut short or damaged");
        }
    }

    @Test
    void aMissingLogFolderIsRefused() throws IOException {
        Files.move(database.resolve("log"), database.resolveSibling("moved"));

        assertRefused("log.ctrl is missing");
    }

    @Test
    void aDatabaseOfTheFirstReleaseOpensUnlessItsLogHasAGap() throws IOException, SQLException {
        Files.delete(database.resolve("log-end"));
        Files.move(database.resolve("log/log2.dat"), database.resolveSibling("moved"));
        assertRefused("has lost part of its log");

        Files.move(database.resolveSibling("moved"), database.resolve("log/log2.dat"));
        assertThat(rows()).isEqualTo(ROWS);
    }

    @Test
    void theLossCanBeAcceptedOnce() throws IOException, SQLException {
        for (int number = 1; number <= 3; number++) {
            Files.delete(database.resolve("log/log" + number + ".dat"));
        }
        assertRefused("make an empty file " + database.resolve("accept-lost-log"));

        Files.createFile(database.resolve("accept-lost-log"));

        assertThat(rows()).isLessThan(ROWS);
        assertThat(database.resolve("accept-lost-log")).doesNotExist();
        assertThat(rows()).isLessThan(ROWS);
    }

    @Test
    void aGapThatWasAcceptedIsNotRefusedAtTheNextStart() throws IOException, SQLException {
        Files.delete(database.resolve("log/log2.dat"));
        Files.createFile(database.resolve("accept-lost-log"));

        long left = rows();

        assertThat(left).isBetween(1L, ROWS - 1L);
        assertThat(rows()).isEqualTo(left);
        assertThat(contents(database)).containsValue(Sha256.of(Files.readAllBytes(crashed.resolve("log/log3.dat"))));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aPathWithAColonIsRefusedWithTheCause() {
        assertThatThrownBy(() -> DerbyDatabase.open(database.resolveSibling("2026-12-24T11:40")))
                .isInstanceOf(SatchelException.class)
                .hasMessageContaining("colon");
    }

    @Test
    void aStaleMarkerOfCreationCostsNoDatabase() throws IOException, SQLException {
        Path marker = Files.createFile(database.resolveSibling("database.creating"));

        assertThat(rows()).isEqualTo(ROWS);
        assertThat(marker).doesNotExist();
    }

    @Test
    void whatLooksHalfMadeIsSetAsideAndNotDeleted() throws IOException {
        Files.createFile(database.resolveSibling("database.creating"));
        Files.delete(database.resolve("service.properties"));
        Map<Path, Sha256> before = contents(database);

        DerbyDatabase.open(database).close();

        try (Stream<Path> all = Files.list(database.getParent())) {
            Path aside = all.filter(path -> !path.equals(database)).findFirst().orElseThrow();
            assertThat(contents(aside)).isEqualTo(before);
        }
    }

    @Test
    void aLinkToADiskThatIsAwayIsNotReplacedByANewDatabase() throws IOException {
        Path link = Files.createSymbolicLink(database.resolveSibling("link"), database.resolveSibling("away"));

        assertThatThrownBy(() -> DerbyDatabase.open(link)).isInstanceOf(SatchelException.class);
        assertThat(link).isSymbolicLink();
    }

    private void assertRefused(String cause) throws IOException {
        Map<Path, Sha256> before = contents(database);
        for (int start = 0; start < 2; start++) {
            assertThatThrownBy(() -> DerbyDatabase.open(database))
                    .isInstanceOf(DerbyDatabase.LostLogException.class)
                    .hasMessageContaining(cause);
        }
        assertThat(contents(database)).isEqualTo(before);
    }

    private long rows() throws SQLException {
        try (DerbyDatabase derby = DerbyDatabase.open(database);
                Sql sql = new Sql(derby.connect())) {
            return sql.inTransaction(same -> same.number("SELECT COUNT(*) FROM kept"));
        }
    }

    private RandomAccessFile lastLog() throws IOException {
        return new RandomAccessFile(database.resolve("log/log3.dat").toFile(), "rw");
    }

    private int logEnd() throws IOException {
        return (int) new LogEndFile(database).read();
    }

    private static Path copy(Path from, Path to) throws IOException {
        try (Stream<Path> all = Files.walk(from)) {
            for (Path path :
                    all.filter(each -> !each.toString().endsWith(".lck")).toList()) {
                Files.copy(path, to.resolve(from.relativize(path)));
            }
        }
        return to;
    }

    private static Map<Path, Sha256> contents(Path folder) throws IOException {
        Map<Path, Sha256> contents = new TreeMap<>();
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                contents.put(folder.relativize(file), Sha256.of(Files.readAllBytes(file)));
            }
        }
        return contents;
    }
}
