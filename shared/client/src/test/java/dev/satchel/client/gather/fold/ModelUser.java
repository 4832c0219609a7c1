package dev.satchel.client.gather.fold;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.client.SourceFile;
import dev.satchel.client.Step;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Version;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Makes each change both to a draft, against the version that its overlay shows, and at once to a model. */
final class ModelUser {
    private static final List<String> NAMES = List.of("a", "b", "a ", "a.b");

    final TransactionDraft draft = new TransactionDraft();
    final ModelTree model;
    final KnownTree view;
    private int sources;

    ModelUser(ModelTree remote) {
        this.model = remote.copy();
        this.view = OverlayTree.ofOpen(draft, remote, Instant.EPOCH);
    }

    List<Change<LocalContent>> folded() {
        return draft.changes().stream().map(GatheredChange::change).toList();
    }

    ModelUser put(String path) {
        return make(new Change.Put<>(RemotePath.of(path), versionOf(path), nextContent(), Metadata.NONE));
    }

    ModelUser append(String path) {
        return make(new Change.Append<>(RemotePath.of(path), versionOf(path), nextContent(), Metadata.NONE));
    }

    ModelUser makeFolder(String path) {
        return make(new Change.MakeFolder<>(RemotePath.of(path), versionOf(path), Metadata.NONE));
    }

    ModelUser move(String from, String to) {
        return make(new Change.Move<>(RemotePath.of(from), versionOf(from), RemotePath.of(to)));
    }

    ModelUser label(String path, String key, String value) {
        return make(new Change.SetMetadata<>(RemotePath.of(path), versionOf(path), Metadata.of(key, value)));
    }

    ModelUser delete(String path) {
        model.children(RemotePath.of(path))
                .forEach(child -> delete(child.item().path().toString()));
        return make(new Change.Delete<>(RemotePath.of(path), versionOf(path), false));
    }

    /** Few names and shallow folders, so that changes keep meeting each other. */
    ModelUser actAtRandom(Random random, int times) {
        for (int i = 0; i < times; i++) {
            List<RemotePath> all = List.copyOf(model.things.keySet());
            List<RemotePath> folders = new ArrayList<>(List.of(RemotePath.ROOT));
            all.stream()
                    .filter(path ->
                            model.things.get(path).isFolder() && path.names().size() < 3)
                    .forEach(folders::add);
            RemotePath target = pick(random, folders).child(pick(random, NAMES));
            ModelTree.Thing there = model.things.get(target);
            RemotePath existing = all.isEmpty() ? null : pick(random, all);
            int choice = random.nextInt(10);
            if (choice < 2 && (there == null || !there.isFolder())) {
                put(target.toString());
            } else if (choice == 2 && (there == null || !there.isFolder())) {
                append(target.toString());
            } else if (choice < 5 && (there == null || there.isFolder())) {
                makeFolder(target.toString());
            } else if (existing != null && choice < 8 && there == null && !existing.contains(target)) {
                move(existing.toString(), target.toString());
            } else if (existing != null && choice == 8) {
                delete(existing.toString());
            } else if (existing != null && choice == 9) {
                label(existing.toString(), pick(random, List.of("k", "l")), pick(random, List.of("1", "2", "")));
            }
        }
        return this;
    }

    private ModelUser make(Change<LocalContent> change) {
        draft.apply(new Step.Apply(change), "test");
        model.apply(change);
        return this;
    }

    private Version versionOf(String path) {
        return view.at(RemotePath.of(path)).map(KnownTree.Seen::version).orElse(null);
    }

    private LocalContent nextContent() {
        String name = "(" + model.things.size() + "." + sources++ + ")";
        return LocalContent.of(new SourceFile(Path.of(name), name.length(), 0, false, 0));
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
