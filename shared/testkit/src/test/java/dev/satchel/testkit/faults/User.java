package dev.satchel.testkit.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.AddOptions;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** One person at one client, with the steps that {@link Story stories} share. They believe each answer that they get. */
final class User implements AutoCloseable {
    /** The remote folder in which each story has a folder of its own. */
    static final String STORIES = "stories";

    final String name;
    final ClientDriver client;
    final SplittableRandom random;
    final EverydayWork everyday;

    private final Path folder;
    private final Ledger ledger;
    private final Pace pace;
    private final Map<Path, List<Edit>> saved = new HashMap<>();
    private final AtomicInteger turns = new AtomicInteger();
    private volatile Demand demand = Demand.NOTHING;
    private volatile boolean busy;
    private int names;

    User(Path folder, ClientDriver client, Ledger ledger, Pace pace, SplittableRandom random) {
        this.name = folder.getFileName().toString();
        this.folder = folder;
        this.client = client;
        this.ledger = ledger;
        this.pace = pace;
        this.random = random;
        this.everyday = new EverydayWork(this, ledger, pace);
    }

    /** Takes turns while a fault waits for them, so that a run spends its time on faults. */
    void work(Deck<Story> stories, BooleanSupplier over) {
        while (true) {
            pace.idleUntil(() -> demand != Demand.NOTHING || over.getAsBoolean());
            if (over.getAsBoolean()) {
                return;
            }
            busy = true;
            pace.takeTurn(() -> takeTurn(stories));
            busy = false;
            turns.incrementAndGet();
        }
    }

    /** Has them work until the condition holds, and returns false if many turns have gone by without that. */
    boolean workUntil(Demand work, BooleanSupplier condition) {
        int last = turns.get() + work.mostTurns;
        demand = work;
        pace.idleUntil(() -> condition.getAsBoolean() || turns.get() > last);
        demand = Demand.NOTHING;
        return condition.getAsBoolean();
    }

    void awaitEndOfTurn() {
        pace.idleUntil(() -> !busy);
    }

    /** For a transaction, a folder or a file. */
    String newName() {
        return name + "-" + ++names;
    }

    String newRemotePath() {
        return STORIES + "/" + newName();
    }

    /** A path off the client's faulty disk, which is cleared after the turn. */
    Path newLocalPath() {
        return FileTree.at(folder.resolve("desk")).resolve(newName());
    }

    ModelFile.Piece newPiece() {
        return new ModelFile.Piece(random.nextInt(2000, 20_000), random.nextLong());
    }

    Card newCard() {
        return Card.insert(newLocalPath(), newRemotePath(), random);
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Tells the reader what a commit of that name must do. */
    Plan intend(Plan plan) {
        ledger.planned(plan);
        return plan;
    }

    Plan intend(List<Edit> edits) {
        return intend(new Plan(newName(), edits));
    }

    String gather(URI remote, String transaction, Edit edit) {
        Object argument = edit.piece() == null
                ? edit.text()
                : Io.get(() -> Files.write(newLocalPath(), edit.piece().bytes()));
        return client.gather(remote, transaction, edit, argument);
    }

    String add(Plan plan, Card card, AddOptions.Copy copy) {
        return client.add(client.server(), plan.name(), card, copy, AddOptions.OnDisplace.ASK_IF_LOST);
    }

    String commit(Plan plan) {
        return client.commit(client.server(), plan.name(), plan.name());
    }

    /** Gathers and commits it, and sends nothing. */
    String queue(Plan plan) {
        plan.edits().forEach(edit -> gather(client.server(), plan.name(), edit));
        return commit(plan);
    }

    void send(Plan plan) {
        deliver(plan, queue(plan));
    }

    /** Delivers what nothing but faults can stand in the way of. */
    void deliver(Plan plan, String id) {
        believe(plan, client.deliver(id));
    }

    /** Takes the client's word that it is committed. */
    void believe(Plan plan, ClientDriver.Status status) {
        assertThat(status.isCommitted())
                .withFailMessage("lost content: %s was not delivered: %s", plan.name(), status)
                .isTrue();
        ledger.toldCommitted(plan, status.revision());
        pace.count("uploads committed");
    }

    /** @param fault what it means if the delivery does not stop so */
    ClientDriver.Status deliverUntilBlocked(String id, ProblemCode code, String fault) {
        ClientDriver.Status status = client.deliver(id);
        assertThat(status.code()).as("%s: %s is %s", fault, id, status).isEqualTo(code);
        return status;
    }

    void wipeWhenTold(Card card, String id) {
        client.awaitWordThatSourcesMayGo(id);
        card.wipe();
        pace.count("cards wiped on the client's word");
    }

    Card swapWhenTold(Card card, String id) {
        client.awaitWordThatSourcesMayGo(id);
        pace.count("cards swapped on the client's word");
        return card.swap(random);
    }

    /** The transaction has ended without delivering these, and had their last copy. They must stay from now on. */
    void expectSaved(String id, List<Edit> files) {
        // Where a fault keeps the client from saving them, it keeps the copy until it tidies up.
        Path copies = client.home().resolve("copies");
        pace.until("the private copy of " + id + " to be released", () -> {
            boolean kept = !StoredCopy.allOf(files.get(0).piece(), copies).isEmpty();
            if (kept) {
                client.ask("tidy", "now");
            }
            return !kept;
        });
        List<String> where = client.ask("saved-folder", id);
        assertThat(where)
                .as("lost content: the folder with the last copies of %s", id)
                .hasSize(1);
        checkHolds(Path.of(where.get(0)), files);
        saved.put(Path.of(where.get(0)), files);
    }

    /** Looks whether the faults since have spared the saved files, and takes them away. */
    void collectSavedFiles() {
        saved.forEach((where, files) -> {
            checkHolds(where, files);
            Io.run(() -> DurableFiles.deleteTree(where));
        });
        saved.clear();
    }

    void checkHolds(Path where, List<Edit> files) {
        Map<String, String> found = FileTree.at(where).contents();
        for (Edit file : files) {
            assertThat(found)
                    .as("lost content: the files saved in %s", where)
                    .containsEntry(file.path(), file.piece().sha256().toString());
            pace.count("saved files checked");
        }
    }

    void checkNothingIsLeft() {
        assertThat(client.ask("inspect", name))
                .as("what is unfinished or damaged in %s's journal", name)
                .isEmpty();
        assertThat(FileTree.at(client.home().resolve("copies")).contents())
                .as("leftover private copies of %s", name)
                .isEmpty();
    }

    @Override
    public void close() {
        client.close();
    }

    @Override
    public String toString() {
        return name;
    }

    private void takeTurn(Deck<Story> stories) {
        switch (demand) {
            case NOTHING -> {}
            case DOWNLOAD -> everyday.downloadOwnFiles();
            case LARGE_UPLOAD -> everyday.upload(1_200_000);
            case ANY_WORK -> {
                Story story = stories.deal();
                pace.say(name + " " + story.name() + ", from " + name + "-" + (names + 1));
                story.steps().accept(this);
                pace.count("a user " + story.name());
            }
        }
        Io.run(() -> DurableFiles.deleteTree(folder.resolve("desk")));
    }
}
