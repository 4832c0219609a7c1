package dev.satchel.testkit.faults;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Sha256;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** What users meant, what they were told, and so what each revision must hold. Any thread may use it. */
final class Ledger {
    private final Map<String, Plan> plans = new HashMap<>();
    private final Map<String, Long> told = new HashMap<>();
    private final Map<String, Long> logged = new HashMap<>();
    private final List<Map<String, ModelFile>> trees = new ArrayList<>(List.of(Map.of()));
    private final Set<Sha256> everyContent = new HashSet<>();
    private final Set<Sha256> damaged = new HashSet<>();
    private long oldest = 1;

    synchronized void planned(Plan plan) {
        plans.put(plan.name(), plan);
    }

    synchronized void toldCommitted(Plan plan, long revision) {
        assertThat(told.put(plan.name(), revision))
                .as("doubled commit: the revision that %s was said to be before", plan.name())
                .isIn(null, revision);
    }

    synchronized void toldLost(Plan plan) {
        told.remove(plan.name());
    }

    /** The server has gone back. What users were told stands until they are told otherwise. */
    synchronized void restoredTo(long revision) {
        trees.subList((int) revision + 1, trees.size()).clear();
        logged.values().removeIf(each -> each > revision);
    }

    /** The server may have dropped the earlier revisions. */
    synchronized void keepOnlyNewest() {
        oldest = Math.max(1, newest());
        Collections.fill(trees.subList(0, (int) newest()), Map.of());
    }

    synchronized long oldest() {
        return oldest;
    }

    /** While every stored copy of some content is damaged, a read of it may fail. */
    synchronized void setDamaged(Sha256 content, boolean isDamaged) {
        if (isDamaged) {
            damaged.add(content);
        } else {
            damaged.remove(content);
        }
    }

    synchronized boolean isDamaged(Sha256 content) {
        return damaged.contains(content);
    }

    /** Takes in the next line of the server's log. */
    synchronized void logged(Receipt receipt) {
        long revision = receipt.revision().number();
        assertThat(revision).as("the next revision in the log").isEqualTo(trees.size());
        assertThat(logged.put(receipt.message(), revision))
                .as("doubled commit: the earlier revision of %s, which is also %d", receipt.message(), revision)
                .isNull();
        Plan plan = plans.get(receipt.message());
        Map<String, ModelFile> tree = new TreeMap<>(trees.get(trees.size() - 1));
        plan.seen()
                .forEach((path, seen) -> assertThat(
                                Optional.ofNullable(tree.get(path)).map(ModelFile::sha256))
                        .as("silent overwrite: what %s replaced at %s in revision %d", plan.name(), path, revision)
                        .isEqualTo(seen));
        plan.edits().forEach(edit -> edit.applyTo(tree));
        tree.values().forEach(file -> everyContent.add(file.sha256()));
        trees.add(tree);
    }

    synchronized long newest() {
        return trees.size() - 1L;
    }

    synchronized Map<String, ModelFile> treeAt(long revision) {
        return trees.get((int) revision);
    }

    synchronized boolean wasEverCommitted(Sha256 content) {
        return everyContent.contains(content);
    }

    /** Once all is quiet, the log must hold just what users were told is committed, and where they were told. */
    synchronized void checkAgainst(List<Receipt> log) {
        assertThat(logged)
                .as("lost or unannounced commit: the log as it was watched")
                .containsExactlyInAnyOrderEntriesOf(told);
        assertThat(log.stream()
                        .collect(toMap(
                                Receipt::message, receipt -> receipt.revision().number())))
                .as("lost commit: the log at the end")
                .containsExactlyInAnyOrderEntriesOf(told);
    }
}
