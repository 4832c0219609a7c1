package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.Refusals.assertRefused;
import static dev.satchel.testkit.server.Refusals.randomBytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.protocol.ProtocolClient;
import dev.satchel.testkit.protocol.WireTransaction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server whose operator has lowered every limit. */
class ServerLimitsTest {
    private static final Map<String, String> SETTINGS = Map.of(
            "server.limit.name-bytes",
            "10",
            "server.limit.path-bytes",
            "20",
            "server.limit.file-size",
            "1000",
            "server.limit.metadata-size",
            "30",
            "server.limit.changes",
            "3",
            "server.limit.open-uploads",
            "2",
            "server.limit.upload-size",
            "5000");

    private static TestServer server;

    private ProtocolClient user;

    @BeforeAll
    static void start(@TempDir Path data) {
        server = TestServer.startIn(data, SETTINGS);
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @BeforeEach
    void signIn() {
        user = new ProtocolClient(server.uri(), server.token())
                .newUser(UUID.randomUUID().toString(), TokenRole.WRITE);
    }

    @Test
    void takesWhatIsJustAtEachLimitAndRefusesToGrowItFurther() {
        user.begin()
                .create("ééééé/123456789", new byte[1000])
                .create("b", "")
                .create("c", "")
                .commit();
        user.begin().label("b", "k", "v".repeat(29)).commit();

        assertPast("1,000 bytes", user.begin().append("ééééé/123456789", new byte[1])::commit);
        assertPast("30 bytes", user.begin().label("b", "l", "v")::commit);
    }

    @Test
    void refusesAChangePastALimitBeforeAnyOfItsContentHasCome() {
        Map.<String, UnaryOperator<WireTransaction>>of(
                        "10 bytes", one -> one.create("éééééx", "a"),
                        "20 bytes", one -> one.create("1234567890/1234567890", "a"),
                        "1,000 bytes", one -> one.create("large", new byte[1001]),
                        "30 bytes", one -> one.label("b", "k", "v".repeat(30)),
                        "3 changes",
                                one -> one.create("1", "a")
                                        .create("2", "a")
                                        .create("3", "a")
                                        .create("4", "a"))
                .forEach((limit, change) -> assertPast(limit, change.apply(user.begin("early"))::commitAsStaged));
    }

    @Test
    void keepsNothingOfARequestThatTakesAnUploadPastItsSize() {
        WireTransaction transaction =
                user.begin().create("a", randomBytes(4000, 1)).stage();
        long packs = packFiles();

        assertPast("5,000 bytes", transaction.create("b", randomBytes(1001, 2))::stage);

        assertThat(transaction.outcome().bytes()).isEqualTo(4000);
        assertThat(packFiles()).isEqualTo(packs);
    }

    @Test
    void letsAUserAtTheLimitOfOpenUploadsGoOnOnceOneHasEnded() {
        WireTransaction first = user.begin().create("first", "1").stage();
        user.begin().create("second", "2").stage();
        WireTransaction third = user.begin().create("third", "3");

        assertThat(assertRefused(ProblemCode.FORBIDDEN, third::stage)).hasMessageContaining("limit of 2 unfinished");
        server.rival().file("others", "are not held up").commit();
        first.abort();
        third.commit();
        assertThat(user.text("third")).isEqualTo("3");
    }

    private static void assertPast(String limit, Runnable request) {
        assertThat(assertRefused(ProblemCode.LIMIT_EXCEEDED, request)).hasMessageContaining("limit of " + limit);
    }

    private static long packFiles() {
        return Io.get(() -> {
            try (Stream<Path> files = Files.walk(server.data().resolve("packs"))) {
                return files.filter(Files::isRegularFile).count();
            }
        });
    }
}
