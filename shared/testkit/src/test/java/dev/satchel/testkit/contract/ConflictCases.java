package dev.satchel.testkit.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Ability;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Decision;
import dev.satchel.client.Event;
import dev.satchel.client.Guarantee;
import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.Entry;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.FileTree;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing is overwritten that the user has not seen. */
interface ConflictCases extends Cases {
    @Test
    default void conflictsStopEverythingUntilEachIsDecided() {
        Trial t = trial();
        t.needs(Ability.READ);
        t.given("both.txt", "replace", "skip");
        TransactionId id = t.client()
                .queue(changes -> Stream.of("both.txt", "replace", "skip", "unseen", "calm")
                        .forEach(path -> t.put(changes, path, "mine")));
        Stream.of("both.txt", "replace", "skip", "unseen").forEach(path -> t.rivalWrites(path, "their text"));

        assertThat(t.conflicts(id)).containsExactlyInAnyOrder("both.txt", "replace", "skip", "unseen");
        assertThat(t.contents()).doesNotContainKey("calm");

        t.client()
                .outbox()
                .resolve(id, Map.of(t.at("both.txt"), Decision.KEEP_BOTH, t.at("replace"), Decision.REPLACE));
        t.decide(id, Decision.SKIP);
        t.assertFiles(
                "both.txt",
                "their text",
                "both (2).txt",
                "mine",
                "replace",
                "mine",
                "skip",
                "their text",
                "unseen",
                "their text",
                "calm",
                "mine");
    }

    @Test
    default void equalContentOverAFileNeverSeenIsNoConflict() {
        Trial t = trial();
        t.needs(Ability.READ);
        t.rivalWrites("same", "equal");

        t.commit(changes -> t.put(changes, "same", "equal"));

        assertThat(t.listing().get("same").sha256())
                .isEqualTo(FileTree.sha256(t.local().resolve("same")));
    }

    @Test
    default void anEditIsLostNeitherToADeleteNorToAMove() {
        Trial t = trial();
        t.needs(Ability.ARRANGE);
        t.given("deleted", "moved", "folder/old");
        t.listing();
        TransactionId id = t.client().queue(changes -> {
            changes.delete(t.at("deleted"));
            changes.delete(t.at("folder"));
            changes.move(t.at("moved"), t.at("elsewhere"));
        });
        Stream.of("deleted", "moved", "folder/gained").forEach(path -> t.rivalWrites(path, "their edit"));

        assertThat(t.conflicts(id)).containsExactlyInAnyOrder("deleted", "moved", "folder/gained");

        t.decide(id, Decision.SKIP);
        t.assertFiles("deleted", "their edit", "moved", "their edit", "folder/gained", "their edit");
    }

    @Test
    default void aFileWhereAFolderMustGoIsAConflict() {
        Trial t = trial();
        t.needs(Ability.ARRANGE);
        t.given("seed");
        TransactionId id = t.client().queue(changes -> t.put(changes, "place/inside", "mine"));
        t.rivalWrites("place", "a file");

        assertThat(t.conflicts(id)).containsExactly("place");

        t.decide(id, Decision.REPLACE);
        t.assertFiles("seed", "seed", "place/inside", "mine");
    }

    @Test
    default void theVersionsAreCheckedAgainOnceAllContentHasArrived() {
        Trial t = trial();
        t.needs(Ability.READ);
        t.given("report");
        TransactionId id =
                t.client().queue(changes -> Stream.of("report", "other").forEach(path -> t.put(changes, path, "mine")));
        AtomicBoolean once = new AtomicBoolean();
        try (Satchel.Subscription subscription = t.client().satchel().subscribe(event -> {
            if (event instanceof Event.Changed change
                    && change.transaction().state() == TransactionState.COMMITTING
                    && !once.getAndSet(true)) {
                t.rivalWrites("report", "at the last moment");
            }
        })) {
            assertThat(t.conflicts(id)).containsExactly("report");
        }
        t.assertFiles("report", "at the last moment");

        t.decide(id, Decision.KEEP_BOTH);
        t.assertFiles("report", "at the last moment", "report (2)", "mine", "other", "mine");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    default void aConflictWhilePublishingStopsAndTellsWhatIsPublished(boolean goesOn) {
        Trial t = trial();
        t.needsOneOf(Guarantee.STAGED);
        t.given("doomed", "edited", "moved");
        Entry moved = t.listing().get("moved");
        TransactionId id = t.client().queue(changes -> {
            changes.delete(t.at("doomed"));
            changes.move(t.at("moved"), t.at("arrived"));
            Stream.of("edited", "taken", "calm").forEach(path -> t.put(changes, path, "mine"));
        });
        t.subject()
                .afterChange(
                        change -> change.contains("doomed"),
                        () -> Stream.of("edited", "taken").forEach(path -> t.rivalWrites(path, "their text")));

        assertThat(t.conflicts(id)).containsExactlyInAnyOrder("edited", "taken");
        assertThat(t.client().inspector().published(id))
                .map(t::relative)
                .containsExactlyInAnyOrder("doomed", "moved", "arrived", "calm");
        assertThat(t.timesLogged(id)).isZero();

        if (goesOn) {
            t.decide(id, Decision.REPLACE);
        } else {
            t.client().outbox().rollBack(id);
            t.client().outbox().tidy(Cancellation.never());
        }
        String text = goesOn ? "mine" : "their text";
        t.assertFiles("arrived", "moved", "calm", "mine", "edited", text, "taken", text);
        assertThat(t.listing().get("arrived").sha256()).isEqualTo(moved.sha256());
        assertThat(t.timesLogged(id)).isOne();
    }
}
