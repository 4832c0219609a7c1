package dev.satchel.testkit.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.testkit.protocol.ProtocolClient;
import dev.satchel.testkit.protocol.WireTransaction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random transactions, beside a map of paths that is changed in the plainest way. */
interface HistoryContract {
    ProtocolClient admin();

    @Test
    default void listsComparesLogsAndFindsAsAPlainModelDoes() {
        Random random = new Random(20);
        RemotePath top = RemotePath.of("model");
        NavigableMap<Revision, Map<RemotePath, String>> history = new TreeMap<>();
        TreeModel model = new TreeModel(top, random);
        history.put(admin().info().revision(), Map.of());
        for (int i = 0; i < 40; i++) {
            WireTransaction transaction = admin().begin();
            model.changeAtRandom(transaction);
            history.put(transaction.commit().revision(), model.described());
            assertThat(admin().find("nOdE", 7).stream().map(Entry::path).sorted())
                    .containsExactlyElementsOf(
                            model.described().tailMap(top, false).keySet());
        }

        Map<RemotePath, List<Revision>> changedAt = new HashMap<>();
        history.tailMap(history.firstKey(), false).forEach((revision, after) -> {
            assertThat(admin().list("model", revision, 1 + random.nextInt(9)))
                    .extracting(entry -> Map.entry(entry.path(), TreeModel.describe(entry)))
                    .containsExactlyElementsOf(
                            new TreeMap<>(after).tailMap(top, false).entrySet());
            Map<RemotePath, String> before = history.get(revision.previous());
            List<RemotePath> changed = Stream.concat(before.keySet().stream(), after.keySet().stream())
                    .filter(path -> !Objects.equals(before.get(path), after.get(path)))
                    .distinct()
                    .sorted()
                    .toList();
            // The model does not know when a folder was made.
            assertThat(admin().differences(revision, 1 + random.nextInt(9)))
                    .filteredOn(
                            one -> !Objects.equals(TreeModel.describe(one.before()), TreeModel.describe(one.after())))
                    .extracting(Difference::path)
                    .isEqualTo(changed);
            changed.forEach(path ->
                    changedAt.computeIfAbsent(path, key -> new ArrayList<>()).add(0, revision));
        });
        changedAt.forEach((path, revisions) -> assertThat(admin().log(path, 3))
                .extracting(Receipt::revision)
                .containsSubsequence(revisions)
                .allMatch(revision ->
                        admin().differences(revision, 99).stream().anyMatch(one -> path.contains(one.path()))));
    }
}
