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

/** Collects the files and folders that a transaction adds, and plans the fewest steps that publish them. */
final class AdditionPlanner {
    private final NavigableMap<RemotePath, ManifestLine> folders = new TreeMap<>();
    private final NavigableMap<RemotePath, FileToStage> files = new TreeMap<>();
    private final List<PublishStep> placeSteps = new ArrayList<>();

    void folder(ManifestLine line) {
        folders.put(line.path(), line);
    }

    boolean hasFolder(RemotePath path) {
        return folders.containsKey(path);
    }

    void file(FileToStage file, PublishStep placeStep) {
        files.put(file.path(), file);
        placeSteps.add(placeStep);
    }

    /** Adds the steps to {@code order}, and returns what must be staged for them. */
    RequiredContent plan(StepOrder order, RemovalPlanner removals, boolean realFolders) {
        if (realFolders) {
            return withWholeFolders(order, removals);
        }
        // A folder is implied by its contents, so only one that may end up empty needs a marker object.
        folders.forEach((path, line) -> {
            boolean implied = holds(path, files) || holds(path, folders) || removals.receivesAMove(path);
            order.add(
                    StepOrder.Phase.WRITE,
                    path,
                    PublishStep.of(implied ? PublishStep.Kind.NOTE : PublishStep.Kind.MAKE_FOLDER, null, line));
        });
        for (RemotePath path : removals.foldersLosingEntries()) {
            order.add(
                    StepOrder.Phase.MAKE_FOLDERS,
                    path,
                    new PublishStep(PublishStep.Kind.MAKE_FOLDER, path, null, "", false, List.of()));
        }
        placeSteps.forEach(step -> order.add(StepOrder.Phase.WRITE, step.path(), step));
        return new RequiredContent(files, new TreeSet<>());
    }

    /** A new folder is built in the stage and published by one rename, unless something is moved into it. */
    private RequiredContent withWholeFolders(StepOrder order, RemovalPlanner removals) {
        NavigableMap<RemotePath, List<ManifestLine>> newTrees = new TreeMap<>();
        SortedSet<RemotePath> staged = new TreeSet<>();
        folders.forEach((path, line) -> {
            if (removals.receivesAMove(path)) {
                order.add(StepOrder.Phase.MAKE_FOLDERS, path, PublishStep.of(PublishStep.Kind.MAKE_FOLDER, null, line));
            } else {
                newTreeAround(path, newTrees)
                        .orElseGet(() -> newTrees.computeIfAbsent(path, same -> new ArrayList<>()))
                        .add(line);
            }
            // Making it on the stage shows, before anything is published, that the store can hold it.
            addWithParents(path, staged);
        });
        for (PublishStep step : placeSteps) {
            addWithParents(step.path().parent(), staged);
            newTreeAround(step.path(), newTrees)
                    .ifPresentOrElse(
                            lines -> lines.addAll(step.lines()),
                            () -> order.add(StepOrder.Phase.WRITE, step.path(), step));
        }
        newTrees.forEach((path, lines) -> order.add(
                StepOrder.Phase.WRITE, path, new PublishStep(PublishStep.Kind.PLACE, path, null, "", false, lines)));
        return new RequiredContent(files, staged);
    }

    private static Optional<List<ManifestLine>> newTreeAround(
            RemotePath path, NavigableMap<RemotePath, List<ManifestLine>> newTrees) {
        return Optional.ofNullable(newTrees.floorEntry(path))
                .filter(tree -> tree.getKey().contains(path))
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
