package dev.satchel.client;

import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import java.util.List;

/** An add needs a decision. Repeat it with {@link AddOptions#withOnDisplace(Decision)}. */
public final class DisplacementException extends SatchelException {
    private final transient List<Displacement> displacements;

    /** @param displacements at least one */
    public DisplacementException(List<Displacement> displacements) {
        super(new Problem(ProblemCode.CONFLICT, describe(displacements)), null);
        this.displacements = List.copyOf(displacements);
    }

    public List<Displacement> displacements() {
        return displacements;
    }

    private static String describe(List<Displacement> all) {
        Displacement first = all.get(0);
        String earlier = first.gathered().path().equals(first.added().path())
                ? "the other file that was added from there"
                : first.gathered().path().toString();
        return "Nothing was added, as %s would take the place of %s at '%s'%s."
                .formatted(
                        first.added().path(),
                        earlier,
                        first.path(),
                        all.size() == 1 ? "" : ", and likewise " + (all.size() - 1) + " more");
    }
}
