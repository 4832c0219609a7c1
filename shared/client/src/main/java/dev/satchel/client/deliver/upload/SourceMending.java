package dev.satchel.client.deliver.upload;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.client.SourceFile;
import dev.satchel.client.SourceRemedy;
import dev.satchel.client.deliver.copy.PrivateCopy;
import dev.satchel.client.platform.FreeNames;
import dev.satchel.client.platform.disk.SourceFiles;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Edits a plan as the user has decided about its sources. */
final class SourceMending {
    private final List<GatheredChange> before;
    private final PlanEditor plan;
    private final PrivateCopy copy;
    private final Set<SourceFile> swapped;
    final Set<SourceFile> decided = new HashSet<>();
    final List<String> remarks = new ArrayList<>();

    SourceMending(List<GatheredChange> plan, PrivateCopy copy, Set<SourceFile> swapped) {
        this.before = plan;
        this.plan = new PlanEditor(plan);
        this.copy = copy;
        this.swapped = swapped;
    }

    List<GatheredChange> apply(Map<RemotePath, SourceRemedy> remedies) {
        new TreeMap<>(remedies).forEach((path, remedy) -> {
            GatheredChange gathered = plan.writes.get(path);
            if (gathered == null || gathered.sources().isEmpty()) {
                throw ProblemCode.NOT_FOUND.exception(
                        "The transaction sends no file to '%s'. Give a path from its list of changes.", path);
            }
            decided.addAll(gathered.sources());
            apply(gathered, gathered.change().asWrite().orElseThrow(), remedy);
        });
        return remedies.isEmpty() ? before : plan.changes();
    }

    private void apply(GatheredChange gathered, Change.Write<LocalContent> write, SourceRemedy remedy) {
        RemotePath path = write.path();
        if (remedy instanceof SourceRemedy.Drop) {
            plan.writes.remove(path);
            remarks.add("'%s' was left out, as its source was not as it had been.".formatted(path));
            return;
        }
        if (remedy instanceof SourceRemedy.TakeNewVersion || remedy instanceof SourceRemedy.Relocate) {
            plan.put(new GatheredChange(write.mapContent(content -> asItIsNow(content, remedy)), gathered.component()));
            return;
        }
        if (!write.content().files().stream().allMatch(file -> copy.holds(file) || SourceFiles.isUntouched(file))) {
            throw ProblemCode.SOURCE_MISSING.exception(
                    "Satchel has no sound copy of '%s' as it was added. Put the file back, point to its new place, take the new one, or drop it.",
                    path);
        }
        if (remedy instanceof SourceRemedy.KeepBoth) {
            RemotePath beside = FreeNames.beside(
                    path,
                    name -> !plan.writesInto(name).isEmpty()
                            || !plan.movesInto(name).isEmpty());
            plan.put(
                    new GatheredChange(write.mapContent(content -> asItIsNow(content, remedy)), gathered.component()),
                    beside,
                    null);
            remarks.add("'%s' is the file that was added, and '%s' the one that has taken its place."
                    .formatted(path, beside));
        }
    }

    private LocalContent asItIsNow(LocalContent content, SourceRemedy remedy) {
        boolean sole = content.files().size() == 1;
        return new LocalContent(content.files().stream()
                .map(file -> !sole && (SourceFiles.isUntouched(file) || (copy.holds(file) && !swapped.contains(file)))
                        ? file
                        : SourceFiles.look(
                                remedy instanceof SourceRemedy.Relocate to
                                        ? to.file().toAbsolutePath()
                                        : file.path()))
                .toList());
    }
}
