package dev.satchel.client.gather.fold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.Item;
import dev.satchel.client.Step;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FoldingTest {
    private static final String SEED = "20261221";

    @Property(seed = SEED, tries = 3000)
    void foldedChangesDoWhatTheStepsDoOneByOne(@ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int steps) {
        Random random = new Random(seed);
        ModelTree remote = someRemote(random);
        ModelUser user = new ModelUser(remote).actAtRandom(random, steps);

        ModelTree committed = remote.copy();

        assertThat(committed.commit(user.folded()))
                .as("conflicts of %s", user.folded())
                .isEmpty();
        assertThat(committed.things).as("after %s", user.folded()).isEqualTo(user.model.things);
    }

    @Property(seed = SEED, tries = 1000)
    void theOverlayShowsWhatTheStepsWillMake(@ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int steps) {
        Random random = new Random(seed);
        ModelUser user = new ModelUser(someRemote(random)).actAtRandom(random, steps);

        assertThat(describe(user.view, RemotePath.ROOT)).isEqualTo(describe(user.model, RemotePath.ROOT));
    }

    @Property(seed = SEED, tries = 1000)
    void aDraftMadeOfFoldedChangesShowsTheSame(@ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int steps) {
        Random random = new Random(seed);
        ModelTree remote = someRemote(random);
        ModelUser user = new ModelUser(remote).actAtRandom(random, steps);

        TransactionDraft again = TransactionDraft.of(user.draft.changes());

        assertThat(again.changes()).isEqualTo(user.draft.changes());
        assertThat(describe(OverlayTree.ofOpen(again, remote, Instant.EPOCH), RemotePath.ROOT))
                .isEqualTo(describe(user.model, RemotePath.ROOT));
    }

    @Property(seed = SEED, tries = 2000)
    void unfoldedChangesFoldToTheSame(@ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int steps) {
        Random random = new Random(seed);
        List<GatheredChange> folded = new ModelUser(someRemote(random))
                .actAtRandom(random, steps)
                .draft
                .changes();

        TransactionDraft again = new TransactionDraft();
        ChangeUnfolder.steps(folded, again::apply);

        assertThat(again.changes()).isEqualTo(folded);
    }

    @Example
    void putThenMoveIsOnePut() {
        assertThat(new ModelUser(new ModelTree()).put("a").move("a", "b").folded())
                .extracting(Change::kind, Change::path)
                .containsExactly(tuple(Change.Kind.PUT, RemotePath.of("b")));
    }

    @Example
    void putThenDeleteIsNothing() {
        assertThat(new ModelUser(new ModelTree()).put("a").delete("a").folded()).isEmpty();
    }

    @Example
    void aMoveThereAndBackIsNothing() {
        assertThat(new ModelUser(holding("a")).move("a", "b").move("b", "a").folded())
                .isEmpty();
    }

    @Example
    void swappingTwoNamesIsTwoMoves() {
        ModelUser user = new ModelUser(holding("a", "b"))
                .move("a", "spare")
                .move("b", "a")
                .move("spare", "b");

        assertThat(user.folded())
                .extracting(change -> change.takesOut().orElseThrow() + ">" + change.path())
                .containsExactly("b>a", "a>b");
    }

    @Example
    void aWithdrawnDeleteLeavesTheOtherChanges() {
        ModelUser user = new ModelUser(holding("a", "b")).delete("a").move("b", "c");

        user.draft.apply(new Step.Withdraw(Change.Kind.DELETE, RemotePath.of("a")), "test");

        assertThat(user.folded()).extracting(Change::kind).containsExactly(Change.Kind.MOVE);
    }

    private static ModelTree holding(String... files) {
        ModelUser user = new ModelUser(new ModelTree());
        Stream.of(files).forEach(user::put);
        return user.model;
    }

    private static ModelTree someRemote(Random random) {
        return new ModelUser(new ModelTree()).actAtRandom(random, random.nextInt(30)).model;
    }

    private static List<String> describe(KnownTree tree, RemotePath folder) {
        List<String> lines = new ArrayList<>();
        for (KnownTree.Seen seen : tree.children(folder)) {
            Item item = seen.item();
            if (!seen.isDeleted()) {
                assertThat(tree.at(item.path())).contains(seen);
                lines.add(item.path() + " " + item.type() + " " + item.size() + " " + item.metadata());
                lines.addAll(describe(tree, item.path()));
            }
        }
        return lines;
    }
}
