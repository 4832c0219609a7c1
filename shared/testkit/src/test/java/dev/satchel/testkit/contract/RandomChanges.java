package dev.satchel.testkit.contract;

import dev.satchel.client.Changes;
import dev.satchel.testkit.FileTree;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes seeded changes among a few names, so that they often meet, and keeps the tree that they should leave. */
final class RandomChanges {
    private static final String FOLDER = "folder";

    private final Trial trial;
    private final SplittableRandom random;
    private final SortedMap<String, String> tree;
    private int files;

    RandomChanges(Trial trial, long seed) {
        this.trial = trial;
        this.random = new SplittableRandom(seed);
        this.tree = trial.contents();
    }

    SortedMap<String, String> contents() {
        return tree;
    }

    void make(Changes changes) {
        for (int i = 0; i < 25; i++) {
            String path = anyPath();
            String other = anyPath();
            int kind = random.nextInt(8);
            if (kind < 5 && tree.containsKey(path) && isFree(other) && !other.startsWith(path + "/")) {
                makeParents(changes, other);
                changes.move(trial.at(path), trial.at(other));
                takeOut(path).forEach((below, what) -> add(other + below, what));
            } else if (kind == 5 && tree.containsKey(path)) {
                changes.delete(trial.at(path));
                takeOut(path);
            } else if (kind == 6 && isFree(path)) {
                makeParents(changes, path);
                changes.makeFolder(trial.at(path));
                add(path, FOLDER);
            } else if (kind == 7 && (isFree(path) || isFile(path))) {
                put(changes, path);
            }
        }
        put(changes, "always");
    }

    private void put(Changes changes, String path) {
        String name = "source-" + ++files;
        Path source = trial.local().file(name, name).resolve(name);
        makeParents(changes, path);
        changes.put(source, trial.at(path));
        add(path, FileTree.sha256(source).toString());
    }

    /** A folder that is only implied would be folded away with what implied it. */
    private void makeParents(Changes changes, String path) {
        parents(path)
                .filter(folder -> !tree.containsKey(folder))
                .forEach(folder -> changes.makeFolder(trial.at(folder)));
    }

    private String anyPath() {
        return random.ints(random.nextInt(1, 4), 0, 3)
                .mapToObj(letter -> Character.toString('a' + letter))
                .collect(Collectors.joining("/"));
    }

    private boolean isFile(String path) {
        return !tree.getOrDefault(path, FOLDER).equals(FOLDER);
    }

    private boolean isFree(String path) {
        return !tree.containsKey(path) && parents(path).noneMatch(this::isFile);
    }

    private void add(String path, String what) {
        parents(path).forEach(folder -> tree.put(folder, FOLDER));
        tree.put(path, what);
    }

    /** Returns what it has taken, by the rest of each path. */
    private Map<String, String> takeOut(String top) {
        Map<String, String> taken = new TreeMap<>();
        for (String path : List.copyOf(tree.keySet())) {
            if (path.equals(top) || path.startsWith(top + "/")) {
                taken.put(path.substring(top.length()), tree.remove(path));
            }
        }
        return taken;
    }

    private static Stream<String> parents(String path) {
        return IntStream.range(0, path.length())
                .filter(end -> path.charAt(end) == '/')
                .mapToObj(end -> path.substring(0, end));
    }
}
