package dev.satchel.desktop.owner;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Several dispatchers on one home, with real locks and sockets, around a program that does as its arguments say. */
class RequestDispatcherTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final List<String> events = new CopyOnWriteArrayList<>();
    private final Map<String, CompletableFuture<Boolean>> releases = new ConcurrentHashMap<>();
    private final List<Start> starts = new ArrayList<>();

    @TempDir
    Path home;

    @AfterEach
    void endAll() {
        release("window");
        starts.forEach(start -> start.dispatcher.cancel());
        starts.forEach(Start::exit);
    }

    @Test
    void aGuestsCommandRunsInTheOwnerWithTheGuestsSurroundings() {
        hold("first", "first");

        Start guest = new Start("second", false, "echo", "é\n" + "x".repeat(3 << 20));

        assertThat(guest.exit()).isEqualTo(3);
        assertThat(events).contains("first runs second");
        assertThat(guest.out.toString(UTF_8)).isEqualTo("é\n" + "x".repeat(3 << 20));
        assertThat(guest.err.toString(UTF_8)).isEqualTo(home.resolve("second") + " {WHO=second} 120");
    }

    @Test
    void whenTheOwnerEndsItsGuestTakesOverAndPrintsItsResultOnce() {
        Start owner = hold("first", "first");
        Start guest = hold("second", "first");

        release("first");

        assertThat(owner.exit()).isZero();
        awaitEvent("second runs second");
        assertThat(events).containsSubsequence("second HANDED_OVER", "first closes", "second runs second");
        release("second");
        assertThat(guest.exit()).isZero();
        assertThat(guest.out.toString(UTF_8)).isEqualTo("result");
    }

    @Test
    void cancellingAGuestStopsItsCommandAlone() {
        hold("first", "first");
        Start guest = hold("second", "first");

        guest.dispatcher.cancel();

        assertThat(guest.exit()).isEqualTo(RequestDispatcher.CANCELLED);
        assertThat(events).contains("second CANCELLED").doesNotContain("first CANCELLED", "first closes");
    }

    @Test
    void aCommandMakesWayForTheWindowAndGoesOnInIt() {
        Start command = hold("first", "first");

        Start unused = new Start("window", true);

        awaitEvent("window shows");
        awaitEvent("window runs first");
        release("first");
        assertThat(command.exit()).isZero();
    }

    @Test
    void aSecondWindowRaisesTheFirst() {
        Start unused = new Start("window", true);
        awaitEvent("window shows");

        assertThat(new Start("again", true).exit()).isZero();
        assertThat(events).containsExactly("window shows", "window raises");
    }

    @Test
    void aHomeTooLongForASocketsPathStillForwards() {
        home = home.resolve("long ".repeat(30).strip());
        Start owner = hold("first", "first");

        assertThat(new Start("second", false, "echo", "").exit()).isEqualTo(3);

        assertThat(events).contains("first runs second");
        release("first");
        owner.exit();
        assertThat(home.resolve("owner").toFile().list()).containsExactly("lock");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void onlyItsUserCanReachTheSocket() throws IOException {
        hold("first", "first");

        assertThat(home.resolve("owner/socket")).exists();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(home.resolve("owner"))))
                .isEqualTo("rwx------");
    }

    private Start hold(String name, String expectedOwner) {
        Start start = new Start(name, false, "hold");
        awaitEvent(expectedOwner + " runs " + name);
        return start;
    }

    private void awaitEvent(String event) {
        await().atMost(PATIENCE).pollInterval(Duration.ofMillis(10)).until(() -> events.contains(event));
    }

    private void release(String name) {
        released(name).complete(true);
    }

    private CompletableFuture<Boolean> released(String name) {
        return releases.computeIfAbsent(name, key -> new CompletableFuture<>());
    }

    private final class Start {
        final ByteArrayOutputStream out = new ByteArrayOutputStream();
        final ByteArrayOutputStream err = new ByteArrayOutputStream();
        final RequestDispatcher dispatcher;
        final CompletableFuture<Integer> exit;

        Start(String name, boolean window, String... arguments) {
            ProcessInvocation invocation = new ProcessInvocation(
                    name, List.of(arguments), home.resolve(name), Map.of("WHO", name), new TerminalInfo(120, UTF_8));
            dispatcher = new RequestDispatcher(home, () -> new Obedient(name), new StandardStreams(out, err));
            exit = CompletableFuture.supplyAsync(
                    () -> dispatcher.run(new OwnerRequest(invocation, window)), task -> new Thread(task).start());
            starts.add(this);
        }

        int exit() {
            return exit.orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
        }
    }

    private final class Obedient implements OwnedProgram {
        private final String owner;

        Obedient(String owner) {
            this.owner = owner;
        }

        @Override
        public OptionalInt run(
                ProcessInvocation invocation, StandardStreams streams, CompletionStage<StopReason> stop) {
            String name = invocation.requestId();
            events.add(owner + " runs " + name);
            PrintStream out = new PrintStream(streams.out(), true, UTF_8);
            if (invocation.arguments().get(0).equals("echo")) {
                out.print(invocation.arguments().get(1));
                new PrintStream(streams.err(), true, UTF_8)
                        .print(invocation.workingFolder() + " " + invocation.environment() + " "
                                + invocation.terminal().columns());
                return OptionalInt.of(3);
            }
            out.print("result");
            Object reason = CompletableFuture.anyOf(stop.toCompletableFuture(), released(name))
                    .join();
            events.add(name + " " + reason);
            return reason instanceof StopReason ? OptionalInt.empty() : OptionalInt.of(0);
        }

        @Override
        public int showWindow(ProcessInvocation invocation, StandardStreams streams) {
            events.add(owner + " shows");
            released(owner).join();
            return 0;
        }

        @Override
        public void raiseWindow() {
            events.add(owner + " raises");
        }

        @Override
        public void close() {
            events.add(owner + " closes");
        }
    }
}
