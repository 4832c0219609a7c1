package dev.satchel.client.deliver.upload;

import dev.satchel.client.GatheredChange;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What the folders of an upload's conflicts held when those were found. */
public final class ShownContents {
    private final PlanEditor plan;
    private final NavigableMap<RemotePath, Entry> entries = new TreeMap<>();

    public ShownContents(List<GatheredChange> plan, List<Entry> shown) {
        this(new PlanEditor(shown.isEmpty() ? List.of() : plan), shown);
    }

    ShownContents(PlanEditor plan, List<Entry> shown) {
        this.plan = plan;
        shown.forEach(entry -> entries.put(entry.path(), entry));
    }

    /** What replacing would delete, beside the folder itself. */
    public List<Entry> of(Conflict conflict) {
        return plan.folderReplacedBy(conflict).stream()
                .flatMap(folder -> entries.tailMap(folder, false).values().stream()
                        .takeWhile(entry -> folder.contains(entry.path()))
                        .filter(entry -> !plan.isMovedOutOf(folder, entry.path())))
                .toList();
    }
}
