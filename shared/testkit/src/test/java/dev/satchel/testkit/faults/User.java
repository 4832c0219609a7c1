package dev.satchel.testkit.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import dev.satchel.client.Decision;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.link.FaultyLink;
import dev.satchel.testkit.process.Program;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** One person at one client. They repeat a command that got no answer, and believe each answer that they get. */
final class User implements AutoCloseable {
    private static final long UNHURRIED_MILLIS = 120_000;

    final FaultyLink link;
    final Program client;
    private final String name;
    private final Path folder;
    private final Ledger ledger;
    private final Pace pace;
    private final SplittableRandom random;
    private final Planner planner;
    private final Map<String, ModelFile> seen = new TreeMap<>();
    private int requests;

    private record Outcome(TransactionState state, long revision) {}

    User(String name, Path folder, URI remote, Ledger ledger, Pace pace, SplittableRandom random) {
        this.name = name;
        this.folder = FileTree.at(folder).root();
        this.ledger = ledger;
        this.pace = pace;
        this.random = random;
        this.planner = new Planner(name, random.split());
        this.link = FaultyLink.to(remote);
        this.client = new Program(
                ClientMain.class,
                folder.resolve("client.log"),
                List.of(disk().toString(), link.uri().toString()));
    }

    void work() {
        while (pace.nextTurn()) {
            upload(planner.next(seen));
            if (seen.containsKey(name + "/latest") && random.nextInt(3) == 0) {
                download(name);
            }
        }
    }

    void checkNothingIsLeft() {
        assertThat(ask("inspect", name))
                .as("what is unfinished or damaged in %s's journal", name)
                .isEmpty();
        assertThat(FileTree.at(disk().resolve("home/copies")).contents())
                .as("leftover private copies")
                .isEmpty();
    }

    @Override
    public void close() {
        client.close();
        link.close();
    }

    private void upload(Plan first) {
        Plan plan = first;
        ledger.planned(plan);
        plan.edits()
                .forEach(edit -> ask("gather", ++requests, first.name(), edit.kind(), edit.path(), argumentOf(edit)));
        String id = ask("commit", ++requests, plan.name()).get(0);
        if (random.nextInt(8) == 0) {
            ask("deliver", id, random.nextInt(300));
            attempt("roll-back", id);
        }
        Outcome outcome = deliver(id, () -> {});
        boolean conflicted = outcome.state() == TransactionState.BLOCKED;
        Decision decision = random.nextBoolean() ? Decision.REPLACE : Decision.SKIP;
        for (; outcome.state() == TransactionState.BLOCKED; outcome = deliver(id, () -> {})) {
            assertThat(plan.contested())
                    .as("a file that %s could be in conflict over", plan.name())
                    .isNotNull();
            plan = plan.decided(decision);
            ledger.planned(plan);
            attempt("resolve", id, decision);
        }
        if (outcome.state() == TransactionState.COMMITTED) {
            ledger.toldCommitted(plan, outcome.revision());
            plan.edits().forEach(edit -> edit.applyTo(seen));
        }
        pace.count("uploads " + outcome.state().text());
        Io.run(() -> DurableFiles.deleteTree(folder.resolve("sources")));
        if (conflicted) {
            pace.count("conflicts decided");
            download(Planner.SHARED);
        }
    }

    private void download(String path) {
        FileTree to = FileTree.at(disk().resolve("download-" + ++requests));
        Outcome outcome =
                deliver(ask("download", requests, path, to.root()).get(0), () -> checkNoPartialFile(to, path));
        assertThat(outcome.state()).isEqualTo(TransactionState.COMMITTED);
        pace.until("the reader to see revision " + outcome.revision(), () -> ledger.newest() >= outcome.revision());

        Map<String, ModelFile> expected =
                Maps.filterKeys(ledger.treeAt(outcome.revision()), each -> each.startsWith(path + "/"));
        assertThat(filesIn(to))
                .as("wrong bytes: the download of revision %d to %s", outcome.revision(), to.root())
                .isEqualTo(Maps.transformValues(expected, ModelFile::sha256));
        seen.putAll(expected);
        pace.count("downloads checked");
        Io.run(() -> DurableFiles.deleteTree(to.root()));
    }

    /** Returns once it is finished or in conflict. */
    private Outcome deliver(String id, Runnable beforeEachTry) {
        return pace.persist(name + " delivering " + id, () -> {
            beforeEachTry.run();
            List<String> reply = client.ask("deliver", id, UNHURRIED_MILLIS);
            TransactionState state = TransactionState.valueOf(reply.get(0));
            if (!state.isFinished() && !reply.get(2).equals(ProblemCode.CONFLICT.name())) {
                throw state == TransactionState.BLOCKED
                        ? ProblemCode.valueOf(reply.get(2)).exception("%s", reply.get(3))
                        : ProblemCode.UNREACHABLE.exception("%s", reply);
            }
            return new Outcome(state, Long.parseLong(reply.get(1)));
        });
    }

    private List<String> ask(Object... words) {
        return pace.persist(name + " asking " + List.of(words), () -> client.ask(words));
    }

    /** The next delivery shows whether it worked. */
    private void attempt(Object... words) {
        try {
            client.ask(words);
        } catch (Program.KilledException | SatchelException e) {
            pace.count("rollbacks and decisions that were too late or cut off");
        }
    }

    private Object argumentOf(Edit edit) {
        return edit.piece() == null
                ? edit.text()
                : FileTree.at(folder.resolve("sources"))
                        .file("" + requests, edit.piece().bytes())
                        .resolve("" + requests);
    }

    private void checkNoPartialFile(FileTree download, String path) {
        assertThat(Maps.filterKeys(filesIn(download), each -> each.startsWith(path + "/")))
                .allSatisfy((file, content) -> pace.until(
                        "wrong bytes: " + file + " to be a whole file", () -> ledger.wasEverCommitted(content)));
    }

    private static Map<String, Sha256> filesIn(FileTree tree) {
        return Maps.transformValues(
                Maps.filterValues(tree.contents(), content -> !content.equals("folder")), Sha256::parse);
    }

    private Path disk() {
        return folder.resolve("disk");
    }
}
