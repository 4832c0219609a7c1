package dev.satchel.testkit.faults;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** Makes up one user's transactions. */
final class Planner {
    static final String SHARED = "shared";
    private static final int MOST_FILES = 8;
    private static final List<Edit.Kind> KINDS = List.of(Edit.Kind.values());

    private final String user;
    private final SplittableRandom random;
    private final List<ModelFile.Piece> sent = new ArrayList<>();
    private int names;

    Planner(String user, SplittableRandom random) {
        this.user = user;
        this.random = random;
    }

    /**
     * @param seen the files as this user last sent or downloaded them
     * @param bytes the size of one file with new content
     */
    Plan ownChanges(Map<String, ModelFile> seen, int bytes) {
        Map<String, ModelFile> tree = new TreeMap<>(seen);
        List<Edit> own = new ArrayList<>();
        for (int left = random.nextInt(1, 5); left > 0; left--) {
            Edit edit = edit(tree.keySet().stream()
                    .filter(path -> path.startsWith(user + "/files/"))
                    .toList());
            edit.applyTo(tree);
            own.add(edit);
        }
        // So that no transaction folds to nothing, or looks like another.
        own.add(Edit.put(user + "/latest", newPiece(bytes)));
        return new Plan(user + "-changes-" + ++names, own);
    }

    private Edit edit(List<String> files) {
        if (files.isEmpty() || (files.size() < MOST_FILES && random.nextInt(3) == 0)) {
            return Edit.put(newPath(), piece());
        }
        Edit.Kind kind = KINDS.get(random.nextInt(KINDS.size()));
        String path = files.get(random.nextInt(files.size()));
        return switch (kind) {
            case PUT, APPEND -> new Edit(kind, path, "", piece());
            case MOVE -> new Edit(kind, path, newPath(), null);
            case DELETE, LABEL -> new Edit(kind, path, "label " + ++names, null);
        };
    }

    private String newPath() {
        return user + "/files/" + random.nextInt(3) + "/file " + ++names;
    }

    /** Now and then content that was sent before, which the server may have, or have swept. */
    private ModelFile.Piece piece() {
        if (!sent.isEmpty() && random.nextInt(6) == 0) {
            return sent.get(random.nextInt(Math.max(0, sent.size() - 30), sent.size()));
        }
        int size = switch (random.nextInt(12)) {
            case 0 -> 0;
            case 1 -> random.nextInt(3 << 19);
            default -> random.nextInt(100_000);
        };
        sent.add(newPiece(size));
        return sent.get(sent.size() - 1);
    }

    private ModelFile.Piece newPiece(int size) {
        return new ModelFile.Piece(size, random.nextLong());
    }
}
