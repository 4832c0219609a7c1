package dev.satchel.testkit.faults;

import java.util.List;
import java.util.Map;

/**
 * One change that a user makes.
 *
 * @param text where a move goes, or the label
 * @param piece what a put or an append brings
 */
record Edit(Kind kind, String path, String text, ModelFile.Piece piece) {
    enum Kind {
        PUT,
        APPEND,
        MOVE,
        DELETE,
        LABEL
    }

    static Edit put(String path, ModelFile.Piece piece) {
        return new Edit(Kind.PUT, path, "", piece);
    }

    static Edit label(String path, String label) {
        return new Edit(Kind.LABEL, path, label, null);
    }

    static Edit delete(String path) {
        return new Edit(Kind.DELETE, path, "", null);
    }

    void applyTo(Map<String, ModelFile> tree) {
        ModelFile before = tree.get(path);
        switch (kind) {
            case PUT -> tree.put(path, ModelFile.of(List.of(piece), before == null ? "" : before.label()));
            case APPEND -> tree.put(path, before.followedBy(piece));
            case MOVE -> tree.put(text, tree.remove(path));
            case DELETE -> tree.remove(path);
            case LABEL -> tree.put(path, before.labelled(text));
        }
    }
}
