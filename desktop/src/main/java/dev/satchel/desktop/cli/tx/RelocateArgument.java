package dev.satchel.desktop.cli.tx;

import dev.satchel.client.SourceFault;
import dev.satchel.client.SourceRemedy;
import dev.satchel.protocol.ProblemCode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Where source files went: what was at or below {@code old} is now at or below {@code now}. */
record RelocateArgument(Path old, Path now) {
    /**
     * Finds the old file or folder that {@code now} replaces. All the files must be at the same relative paths under
     * it, so that none is mistaken for another file of the same name.
     */
    static RelocateArgument of(List<SourceFault> faults, Path now) {
        Deque<Path> ancestors = new ArrayDeque<>();
        for (Path old = faults.get(0).file(); old != null; old = old.getParent()) {
            ancestors.addFirst(old);
        }
        return ancestors.stream()
                .map(old -> new RelocateArgument(old, now))
                .filter(place -> faults.stream().allMatch(place::holds))
                .findFirst()
                .orElseThrow(() -> ProblemCode.LOCAL_FILE.exception(
                        "%s is not the new place of %s. Give the file or its folder, or relocate one PATH at a time.",
                        now, faults.size() == 1 ? faults.get(0).file() : "all " + faults.size() + " files"));
    }

    SourceRemedy remedy(SourceFault fault) {
        return new SourceRemedy.Relocate(moved(fault));
    }

    private boolean holds(SourceFault fault) {
        return fault.file().startsWith(old) && Files.isRegularFile(moved(fault));
    }

    private Path moved(SourceFault fault) {
        return now.resolve(old.relativize(fault.file()));
    }
}
