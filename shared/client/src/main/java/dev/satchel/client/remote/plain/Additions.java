package dev.satchel.client.remote.plain;

import dev.satchel.protocol.RemotePath;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** The files and folders that a transaction brings, and the fewest steps that give them their names. */
final class Additions {
    private final NavigableMap<RemotePath, Line> folders = new TreeMap<>();
    private final NavigableMap<RemotePath, Outgoing> files = new TreeMap<>();
    private final List<Step> placings = new ArrayList<>();

    void folder(Line line) {
        folders.put(line.path(), line);
    }

    boolean hasFolder(RemotePath path) {
        return folders.containsKey(path);
    }

    void file(Outgoing file, Step placing) {
        files.put(file.path(), file);
        placings.add(placing);
    }

    /** Adds the steps to {@code waves}, and returns what must be staged for them. */
    Cargo plan(Waves waves, Rearrangement arranged, boolean realFolders) {
        if (realFolders) {
            return withWholeFolders(waves, arranged);
        }
        // A folder is implied by what is in it, so only one that may be left empty needs a mark.
        folders.forEach((path, line) -> {
            boolean implied = holds(path, files) || holds(path, folders) || arranged.receivesAMove(path);
            waves.add(Waves.Phase.WRITE, path, Step.of(implied ? Step.Kind.NOTE : Step.Kind.MAKE_FOLDER, null, line));
        });
        for (RemotePath path : arranged.thinned()) {
            waves.add(
                    Waves.Phase.MAKE_FOLDERS, path, new Step(Step.Kind.MAKE_FOLDER, path, null, "", false, List.of()));
        }
        placings.forEach(step -> waves.add(Waves.Phase.WRITE, step.path(), step));
        return new Cargo(files, new TreeSet<>());
    }

    /** A new folder is built on the stage, and appears in one step, unless something is moved into it. */
    private Cargo withWholeFolders(Waves waves, Rearrangement arranged) {
        NavigableMap<RemotePath, List<Line>> wholes = new TreeMap<>();
        SortedSet<RemotePath> staged = new TreeSet<>();
        folders.forEach((path, line) -> {
            if (arranged.receivesAMove(path)) {
                waves.add(Waves.Phase.MAKE_FOLDERS, path, Step.of(Step.Kind.MAKE_FOLDER, null, line));
            } else {
                wholeAround(path, wholes)
                        .orElseGet(() -> wholes.computeIfAbsent(path, same -> new ArrayList<>()))
                        .add(line);
            }
            // Making it on the stage shows, before anything is published, that the store can hold it.
            addWithParents(path, staged);
        });
        for (Step step : placings) {
            addWithParents(step.path().parent(), staged);
            wholeAround(step.path(), wholes)
                    .ifPresentOrElse(
                            lines -> lines.addAll(step.lines()), () -> waves.add(Waves.Phase.WRITE, step.path(), step));
        }
        wholes.forEach((path, lines) ->
                waves.add(Waves.Phase.WRITE, path, new Step(Step.Kind.PLACE, path, null, "", false, lines)));
        return new Cargo(files, staged);
    }

    private static Optional<List<Line>> wholeAround(RemotePath path, NavigableMap<RemotePath, List<Line>> wholes) {
        return Optional.ofNullable(wholes.floorEntry(path))
                .filter(whole -> whole.getKey().contains(path))
                .map(Map.Entry::getValue);
    }

    private static boolean holds(RemotePath folder, NavigableMap<RemotePath, ?> paths) {
        RemotePath next = paths.higherKey(folder);
        return next != null && folder.contains(next);
    }

    private static void addWithParents(RemotePath folder, Set<RemotePath> paths) {
        RemotePath above = folder;
        while (!above.isRoot() && paths.add(above)) {
            above = above.parent();
        }
    }
}
