package dev.satchel.testkit.faults;

import com.google.common.collect.Maps;
import dev.satchel.protocol.Sha256;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One transaction as its user means it.
 *
 * @param name also its message
 * @param seen for each path that others write too, the content that the user may replace; empty if there is to be none
 */
record Plan(String name, List<Edit> edits, Map<String, Optional<Sha256>> seen) {
    Plan(String name, List<Edit> edits) {
        this(name, edits, Map.of());
    }

    Plan named(String newName) {
        return new Plan(newName, edits, seen);
    }

    Plan and(List<Edit> more) {
        return new Plan(name, Stream.concat(edits.stream(), more.stream()).toList(), seen);
    }

    Plan without(String path) {
        return new Plan(
                name,
                edits.stream().filter(edit -> !edit.path().equals(path)).toList(),
                Maps.filterKeys(seen, each -> !each.equals(path)));
    }

    /** @param content null if the user has seen no file there */
    Plan havingSeen(String path, Sha256 content) {
        Map<String, Optional<Sha256>> more = new HashMap<>(seen);
        more.put(path, Optional.ofNullable(content));
        return new Plan(name, edits, more);
    }
}
