package dev.satchel.testkit.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import dev.satchel.client.Decision;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One user's random changes to their own files and to the shared ones, and their downloads. */
final class EverydayWork {
    private final User user;
    private final ClientDriver client;
    private final Ledger ledger;
    private final Pace pace;
    private final Planner planner;
    private final Map<String, ModelFile> seen = new TreeMap<>();

    EverydayWork(User user, Ledger ledger, Pace pace) {
        this.user = user;
        this.client = user.client;
        this.ledger = ledger;
        this.pace = pace;
        this.planner = new Planner(user.name, user.random.split());
    }

    /** Changes that nobody else can get in the way of, with a new file of {@code bytes}. */
    Plan planOwnChanges(int bytes) {
        return user.intend(planner.ownChanges(seen, bytes));
    }

    /** Notes what the user now holds. */
    void delivered(Plan plan) {
        plan.edits().forEach(edit -> edit.applyTo(seen));
    }

    void upload(int bytes) {
        Plan plan = planOwnChanges(bytes);
        String shared = Planner.SHARED + "/" + user.random.nextInt(2);
        if (user.random.nextBoolean()) {
            plan = user.intend(plan.and(List.of(Edit.put(shared, user.newPiece())))
                    .havingSeen(
                            shared, seen.containsKey(shared) ? seen.get(shared).sha256() : null));
            if (seen.keySet().containsAll(List.of(Planner.SHARED + "/0", Planner.SHARED + "/1"))) {
                // Listing a newer version must not count as having it.
                client.ask("list", Planner.SHARED);
            }
        }
        String id = user.queue(plan);
        boolean cancelled = user.random.nextInt(8) == 0;
        ClientDriver.Status status = cancelled ? cancelMidway(id) : client.deliver(id);
        boolean conflicted = status.code() == ProblemCode.CONFLICT;
        Decision decision = user.pick(List.of(Decision.REPLACE, Decision.SKIP));
        for (; status.code() == ProblemCode.CONFLICT; status = client.deliver(id)) {
            List<String> theirs = client.ask("theirs", id);
            assertThat(theirs).as("the conflicts of %s", plan.name()).hasSize(1);
            plan = user.intend(
                    decision == Decision.SKIP
                            ? plan.without(shared)
                            : plan.havingSeen(shared, Sha256.parse(theirs.get(0))));
            client.attempt("resolve", id, decision);
        }
        if (cancelled && status.state() == TransactionState.ROLLED_BACK) {
            pace.count("uploads rolled back");
        } else {
            user.believe(plan, status);
            delivered(plan);
        }
        if (conflicted) {
            pace.count("conflicts over shared files");
            download(Planner.SHARED);
        }
    }

    void downloadOwnFiles() {
        while (!seen.containsKey(user.name + "/latest")) {
            upload(1000);
        }
        download(user.name);
    }

    /** The rollback may come too late, or be cut off at any point. */
    private ClientDriver.Status cancelMidway(String id) {
        client.ask("deliver", id, user.random.nextInt(100));
        ClientDriver.Status status;
        do {
            client.attempt("roll-back", id);
            status = client.deliver(id);
        } while (status.code() == ProblemCode.ABORTED);
        return status;
    }

    private void download(String path) {
        FileTree to = FileTree.at(client.disk().resolve(user.newName()));
        ClientDriver.Status status =
                client.deliver(client.download(path, to.root()), () -> checkNoPartialFile(to, path));
        assertThat(status.state())
                .as("the download to %s: %s", to.root(), status)
                .isEqualTo(TransactionState.COMMITTED);
        pace.until("the reader to see revision " + status.revision(), () -> ledger.newest() >= status.revision());
        Map<String, ModelFile> expected =
                Maps.filterKeys(ledger.treeAt(status.revision()), each -> each.startsWith(path + "/"));
        assertThat(filesIn(to))
                .as("wrong bytes: the download of revision %d to %s", status.revision(), to.root())
                .isEqualTo(Maps.transformValues(expected, ModelFile::sha256));
        seen.putAll(expected);
        pace.count("downloads checked");
        Io.run(() -> DurableFiles.deleteTree(to.root()));
    }

    private void checkNoPartialFile(FileTree download, String path) {
        Maps.filterKeys(filesIn(download), each -> each.startsWith(path + "/"))
                .forEach((file, content) -> pace.until(
                        "wrong bytes: " + file + " to be a whole file", () -> ledger.wasEverCommitted(content)));
    }

    private static Map<String, Sha256> filesIn(FileTree tree) {
        return Maps.transformValues(
                Maps.filterValues(tree.contents(), content -> !content.equals("folder")), Sha256::parse);
    }
}
