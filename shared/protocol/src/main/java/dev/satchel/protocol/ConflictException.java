package dev.satchel.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The remote applied nothing more, because of these conflicts. */
public final class ConflictException extends SatchelException {
    private final List<Conflict> conflicts;

    public ConflictException(List<Conflict> conflicts) {
        this(conflicts, null);
    }

    /** As a server answered it, under the id in its log. */
    public ConflictException(List<Conflict> conflicts, @Nullable String requestId) {
        super(new Problem(ProblemCode.CONFLICT, describe(conflicts), requestId), null);
        this.conflicts = List.copyOf(conflicts);
    }

    public List<Conflict> conflicts() {
        return conflicts;
    }

    private static String describe(List<Conflict> conflicts) {
        int others = conflicts.size() - 1;
        String subject = switch (others) {
            case 0 -> " has";
            case 1 -> " and 1 other path have";
            default -> " and " + others + " other paths have";
        };
        return "'" + conflicts.get(0).path() + "'" + subject
                + " changed since you last looked. Decide: replace, keep both or skip.";
    }
}
