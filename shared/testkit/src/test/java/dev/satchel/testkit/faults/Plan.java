package dev.satchel.testkit.faults;

import dev.satchel.client.Decision;
import dev.satchel.protocol.Sha256;
import java.util.List;
import java.util.stream.Stream;

/**
 * One transaction as its user means it.
 *
 * @param name also its message
 * @param own changes in the user's own folder, which nobody else touches
 * @param contested a put of a file that all users write, or null
 * @param seen what the user last saw of that file; null if nothing
 * @param decision how the user has decided its conflict; null if there was none
 */
record Plan(String name, List<Edit> own, Edit contested, Sha256 seen, Decision decision) {
    List<Edit> edits() {
        return Stream.concat(own.stream(), Stream.ofNullable(decision == Decision.SKIP ? null : contested))
                .toList();
    }

    Plan decided(Decision newDecision) {
        return new Plan(name, own, contested, seen, newDecision);
    }
}
