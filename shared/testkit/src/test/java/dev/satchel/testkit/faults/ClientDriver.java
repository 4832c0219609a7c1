package dev.satchel.testkit.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.AddOptions;
import dev.satchel.client.TransactionInfo.PrivateCopy;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.settings.SettingsFile;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.link.FaultyLink;
import dev.satchel.testkit.process.Program;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Gives commands to one {@link ClientMain}, and repeats each that a fault keeps from an answer. */
final class ClientDriver implements AutoCloseable {
    private static final long UNHURRIED_MILLIS = 120_000;
    /** After this many damaged transfers the client asks its user to try again. */
    private static final int CORRUPTIONS_THAT_BLOCK = 4;
    // Short waits, so that a run spends its time on faults.
    private static final String SETTINGS = "outbox.longest-wait = 250ms\nhttp.silence-timeout = 4s\n";

    final FaultyLink link;
    final Program program;

    private final Path disk;
    private final Pace pace;
    private int requests;

    /** @param code null if it has no problem */
    record Status(TransactionState state, long revision, ProblemCode code, String message, PrivateCopy copy) {
        static Status of(List<String> reply) {
            return new Status(
                    TransactionState.valueOf(reply.get(0)),
                    Long.parseLong(reply.get(1)),
                    reply.get(2).isEmpty() ? null : ProblemCode.valueOf(reply.get(2)),
                    reply.get(3),
                    PrivateCopy.valueOf(reply.get(4)));
        }

        boolean isCommitted() {
            return state == TransactionState.COMMITTED;
        }

        /** Whether it is finished, or waits for the user. */
        boolean hasStopped() {
            return state.isFinished() || (state == TransactionState.BLOCKED && !Pace.isExplained(code));
        }
    }

    ClientDriver(Path folder, URI server, Pace pace, Supplier<List<String>> javaOptions) {
        this.disk = folder.resolve("disk");
        this.pace = pace;
        this.link = FaultyLink.to(server);
        this.program = new Program(
                ClientMain.class,
                folder.resolve("client.log"),
                List.of(disk.toString(), link.uri().toString()),
                javaOptions);
        FileTree.at(home()).file(SettingsFile.NAME, SETTINGS);
    }

    /** The folder that the faults of this client's disk strike. */
    Path disk() {
        return disk;
    }

    Path home() {
        return disk.resolve("home");
    }

    URI server() {
        return link.uri();
    }

    /** @param argument a source file, where a move goes, or a label */
    String gather(URI remote, String name, Edit edit, Object argument) {
        return ask("at", remote, "gather", ++requests, name, edit.kind(), edit.path(), argument)
                .get(0);
    }

    /** Returns the transaction, or {@link ClientMain#DISPLACES}. */
    String add(URI remote, String name, Card card, AddOptions.Copy copy, AddOptions.OnDisplace rule) {
        return ask("at", remote, "add", ++requests, name, card.mount(), card.destination(), copy, rule)
                .get(0);
    }

    String commit(URI remote, String name, String message) {
        return ask("at", remote, "commit", ++requests, name, message).get(0);
    }

    String download(String path, Path folder) {
        return ask("download", ++requests, path, folder).get(0);
    }

    Status status(String id) {
        return Status.of(ask("status", id));
    }

    Status deliver(String id) {
        return deliver(id, () -> {});
    }

    /** Returns once it is finished or waits for the user. */
    Status deliver(String id, Runnable beforeEachTry) {
        return repeat("deliver", id, beforeEachTry, Status::hasStopped);
    }

    /** Returns once the server has all its content. As a rule it is not committed then. */
    Status stage(String id) {
        return repeat(
                "stage", id, () -> {}, status -> status.hasStopped() || status.state() == TransactionState.COMMITTING);
    }

    /** Returns once the client has said that the sources are no longer needed. */
    void awaitWordThatSourcesMayGo(String id) {
        Predicate<Status> free = status -> status.isCommitted() || status.copy() == PrivateCopy.KEPT;
        if (!free.test(status(id))) {
            repeat("keep-copy", id, () -> {}, free);
        }
    }

    /**
     * Returns once it is rolled back, or committed because that came too late.
     *
     * @param openName the open transaction that takes its changes; null to discard them
     */
    Status takeBack(String id, String openName) {
        if (openName == null) {
            ask("roll-back", id);
        } else {
            ask("reopen", id, openName);
        }
        Status status = deliver(id);
        assertThat(status.state().isFinished())
                .withFailMessage("%s was taken back, and is %s", id, status)
                .isTrue();
        return status;
    }

    /** Does something to the home's files while no program has them open. */
    void withHomeClosed(Io.Action work) {
        ask("close-home", "now");
        // Keeps a power cut from changing the files meanwhile.
        synchronized (program) {
            Io.run(work);
        }
    }

    List<String> ask(Object... words) {
        return pace.persist(disk + " asking " + List.of(words), () -> program.ask(words));
    }

    /** Asks once. The next delivery shows whether it worked. */
    void attempt(Object... words) {
        try {
            program.ask(words);
        } catch (Program.KilledException | SatchelException e) {
            pace.count("commands that were too late or cut off");
        }
    }

    @Override
    public void close() {
        program.close();
        link.close();
    }

    private Status repeat(String command, String id, Runnable beforeEachTry, Predicate<Status> enough) {
        int struckBefore = link.faultsStruck();
        return pace.persist(disk + " asking " + command + " " + id, () -> {
            beforeEachTry.run();
            Status status = Status.of(program.ask(command, id, UNHURRIED_MILLIS));
            boolean explained = status.code() == ProblemCode.CORRUPT_CONTENT
                    && link.faultsStruck() - struckBefore >= CORRUPTIONS_THAT_BLOCK;
            if (explained || !enough.test(status)) {
                throw ProblemCode.UNREACHABLE.exception("%s", status);
            }
            return status;
        });
    }
}
