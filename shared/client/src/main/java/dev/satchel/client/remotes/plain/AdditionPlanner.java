package dev.satchel.client.remotes.plain;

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
final class AdditionPlanner {
    private final NavigableMap<RemotePath, ManifestLine> folders = new TreeMap<>();
    private final NavigableMap<RemotePath, FileToStage> files = new TreeMap<>();
    private final List<PublishStep> placings = new ArrayList<>();

    void folder(ManifestLine line) {
        folders.put(line.path(), line);
    }

    boolean hasFolder(RemotePath path) {
        return folders.containsKey(path);
    }

    void file(FileToStage file, PublishStep placing) {
        files.put(file.path(), file);
        placings.add(placing);
    }

    /** Adds the steps to {@code waves}, and returns what must be staged for them. */
    RequiredContent plan(StepOrder waves, RemovalPlanner arranged, boolean realFolders) {
        if (realFolders) {
            return withWholeFolders(waves, arranged);
        }
        // A folder is implied by what is in it, so only one that may be left empty needs a mark.
        folders.forEach((path, line) -> {
            boolean implied = holds(path, files) || holds(path, folders) || arranged.receivesAMove(path);
            waves.add(
                    StepOrder.Phase.WRITE,
                    path,
                    PublishStep.of(implied ? PublishStep.Kind.NOTE : PublishStep.Kind.MAKE_FOLDER, null, line));
        });
        for (RemotePath path : arranged.thinned()) {
            waves.add(
                    StepOrder.Phase.MAKE_FOLDERS,
                    path,
                    new PublishStep(PublishStep.Kind.MAKE_FOLDER, path, null, "", false, List.of()));
        }
        placings.forEach(step -> waves.add(StepOrder.Phase.WRITE, step.path(), step));
        return new RequiredContent(files, new TreeSet<>());
    }

    /** A new folder is built on the stage, and appears in one step, unless something is moved into it. */
    private RequiredContent withWholeFolders(StepOrder waves, RemovalPlanner arranged) {
        NavigableMap<RemotePath, List<ManifestLine>> wholes = new TreeMap<>();
        SortedSet<RemotePath> staged = new TreeSet<>();
        folders.forEach((path, line) -> {
            if (arranged.receivesAMove(path)) {
                waves.add(StepOrder.Phase.MAKE_FOLDERS, path, PublishStep.of(PublishStep.Kind.MAKE_FOLDER, null, line));
            } else {
                wholeAround(path, wholes)
                        .orElseGet(() -> wholes.computeIfAbsent(path, same -> new ArrayList<>()))
                        .add(line);
            }
            // Making it on the stage shows, before anything is published, that the store can hold it.
            addWithParents(path, staged);
        });
        for (PublishStep step : placings) {
            addWithParents(step.path().parent(), staged);
            wholeAround(step.path(), wholes)
                    .ifPresentOrElse(
                            lines -> lines.addAll(step.lines()),
                            () -> waves.add(StepOrder.Phase.WRITE, step.path(), step));
        }
        wholes.forEach((path, lines) -> waves.add(
                StepOrder.Phase.WRITE, path, new PublishStep(PublishStep.Kind.PLACE, path, null, "", false, lines)));
        return new RequiredContent(files, staged);
    }

    private static Optional<List<ManifestLine>> wholeAround(
            RemotePath path, NavigableMap<RemotePath, List<ManifestLine>> wholes) {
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
