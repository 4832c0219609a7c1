package dev.satchel.testkit.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import dev.satchel.client.Ability;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Sha256;
import dev.satchel.testkit.FileTree;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Moves, deletes, appends and labels. */
interface ArrangementCases extends Cases {
    @Test
    default void awkwardNamesAreMovedAndDeleted() {
        Trial t = trial();
        t.needs(Ability.ARRANGE);
        List<String> names = List.of("a+b", "a;b", "a%25b", "g#1", "🎲.txt", "a ");
        t.given(Stream.concat(names.stream(), Stream.of("a")).toArray(String[]::new));

        t.commit(changes -> names.forEach(name -> changes.move(t.at(name), t.at("to #+%/" + name))));
        t.assertFiles(Stream.concat(
                        names.stream().flatMap(name -> Stream.of("to #+%/" + name, name)), Stream.of("a", "a"))
                .toArray(String[]::new));

        t.commit(changes -> names.forEach(name -> changes.delete(t.at("to #+%/" + name))));
        t.assertFiles("a", "a");
        assertThat(t.listing()).containsOnlyKeys("a", "to #+%");
    }

    @Test
    default void namesAreSwappedAndChangeTheirLetterCase() {
        Trial t = trial();
        t.needs(Ability.ARRANGE);
        t.given("x", "y/inside", "a");

        t.commit(changes -> {
            changes.move(t.at("x"), t.at("spare"));
            changes.move(t.at("y"), t.at("x"));
            changes.move(t.at("spare"), t.at("y"));
            changes.move(t.at("a"), t.at("A"));
        });

        t.assertFiles("x/inside", "y/inside", "y", "x", "A", "a");
    }

    @Test
    default void aMovedFolderKeepsItsDigestsAndLabelsAndTakesChanges() {
        Trial t = trial();
        t.needs(Ability.ARRANGE, Ability.RELABEL);
        t.given("from/kept", "from/deep/edited", "from/dropped");
        t.commit(changes -> changes.setMetadata(
                Map.of(t.at("from"), Metadata.of("site", "7"), t.at("from/kept"), Metadata.of("crew", "nörth"))));
        Entry kept = t.listing().get("from/kept");

        t.commit(changes -> {
            changes.move(t.at("from"), t.at("to"));
            changes.delete(t.at("to/dropped"));
            t.put(changes, "to/deep/edited", "anew");
        });

        t.assertFiles("to/kept", "from/kept", "to/deep/edited", "anew");
        Map<String, Entry> listing = t.listing();
        assertThat(listing).containsOnlyKeys("to", "to/kept", "to/deep", "to/deep/edited");
        assertThat(listing.get("to/kept")).isEqualTo(kept.at(t.at("to/kept")));
        assertThat(listing.get("to").metadata()).isEqualTo(Metadata.of("site", "7"));
    }

    @Test
    default void aFileAndAFolderTakeEachOthersKind() {
        Trial t = trial();
        t.needs(Ability.ARRANGE);
        t.given("file", "folder/deep/inside");
        t.listing();
        Path text = t.local().file("text", "text").resolve("text");

        t.commit(changes -> {
            changes.delete(t.at("file"));
            changes.delete(t.at("folder"));
            changes.put(text, t.at("folder"));
            changes.put(text, t.at("file/inside"));
        });

        t.assertFiles("folder", "text", "file/inside", "text");
    }

    @Test
    default void aLargeFileIsMovedAndLabelled() {
        Trial t = trial();
        t.needs(Ability.ARRANGE, Ability.RELABEL);
        t.local().randomFile("large", 6L * Trial.MIB, 2);
        t.deliver(t.queueAll());

        t.commit(changes -> changes.setMetadata(changes.move(t.at("large"), t.at("moved")), Metadata.of("k", "v")));

        Sha256 digest = FileTree.sha256(t.local().resolve("large"));
        assertThat(t.contents()).isEqualTo(Map.of("moved", digest.toString()));
        assertThat(t.listing().get("moved"))
                .extracting(Entry::sha256, Entry::metadata)
                .containsExactly(digest, Metadata.of("k", "v"));
    }

    @Test
    default void anAppendAddsToTheEndAndKeepsTheLabels() {
        Trial t = trial();
        t.needs(Ability.APPEND, Ability.RELABEL);
        t.given("log");
        t.commit(changes -> changes.setMetadata(t.at("log"), new Metadata(Map.of("stays", "1", "goes", "2"))));
        Path more = t.local().file("more", ", more").resolve("more");

        t.commit(changes -> {
            changes.append(more, t.at("log"));
            changes.setMetadata(t.at("log"), Metadata.of("goes", ""));
        });

        t.assertFiles("log", "log, more");
        assertThat(t.listing().get("log").metadata()).isEqualTo(Metadata.of("stays", "1"));
    }

    @Test
    default void aQueuedTransactionBuildsOnAnEarlierOne() {
        Trial t = trial();
        t.needs(Ability.ARRANGE);
        t.given("seed");
        t.client().queue(changes -> t.put(changes, "first", "one"));

        t.commit(changes -> changes.move(t.at("first"), t.at("second")));

        t.assertFiles("seed", "seed", "second", "one");
    }

    @Test
    default void randomChangesComeToWhatTheyWouldOneByOne() {
        Trial t = trial();
        t.needs(Ability.ARRANGE);
        t.given("a/a/a", "a/b", "b/a", "c");
        RandomChanges model = new RandomChanges(t, 1);

        for (int round = 0; round < Integer.getInteger("contract.rounds", 4); round++) {
            t.listing();
            t.commit(model::make);

            assertThat(Maps.difference(t.contents(), model.contents()))
                    .as("round %d", round)
                    .hasToString("equal");
            assertThat(Maps.transformValues(
                            t.listing(), entry -> entry.isFolder() ? "folder" : String.valueOf(entry.sha256())))
                    .isEqualTo(model.contents());
        }
    }
}
