package dev.satchel.client.remote.folder;

import dev.satchel.client.publish.Disk;
import dev.satchel.client.publish.Expected;
import dev.satchel.client.publish.LocalNames;
import dev.satchel.client.publish.StagedFile;
import dev.satchel.client.publish.Staging;
import dev.satchel.client.remote.Content;
import dev.satchel.client.remote.plain.Cargo;
import dev.satchel.client.remote.plain.Digests;
import dev.satchel.client.remote.plain.Flow;
import dev.satchel.client.remote.plain.Outgoing;
import dev.satchel.client.remote.plain.Stage;
import dev.satchel.client.remote.plain.Stored;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.storage.disk.DurableFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** A {@link Staging} inside the folder, so that publishing needs only renames. */
record FolderStage(FolderStore store, Staging staging, RemotePath home) implements Stage {
    @Override
    public Map<RemotePath, String> audit(Cargo cargo, Predicate<Outgoing> sent) {
        RemotePath tree = home.child(Staging.TREE);
        Map<RemotePath, String> present = new HashMap<>();
        store.walk(Stored.folder(tree), found -> {
            RemotePath path = found.path().relativeTo(tree);
            if (cargo.wants(path, found, sent)) {
                present.put(path, found.tag());
            } else {
                staging.drop(path);
            }
        });
        return present;
    }

    @Override
    public void dropIfDamaged(Entry file) {
        Path staged = staging.locate(file.path());
        if (Files.isRegularFile(staged)
                && !Disk.sha256(staged, store.cancellation()).equals(file.sha256())) {
            staging.drop(file.path());
        }
    }

    @Override
    public void addClaim(String name) {
        store.mount().require();
        Disk.run(
                staging.destination(),
                () -> DurableFiles.createFolders(staging.root().resolve(name)));
    }

    @Override
    public void removeClaim(String name) {
        Disk.run(
                staging.destination(), () -> Files.deleteIfExists(staging.root().resolve(name)));
    }

    @Override
    public void prepare(Cargo cargo, Set<RemotePath> present) {
        store.mount().require();
        staging.begin();
        store.mount().require();
        LocalNames names = new LocalNames(staging.root());
        cargo.folders().forEach(names::claim);
        cargo.files().keySet().forEach(names::claim);
        cargo.folders().forEach(staging::makeFolder);
    }

    @Override
    public Sha256 send(Outgoing file, Flow flow) {
        Content content = file.content();
        Expected expected = new Expected(file.key(), content.size(), null, content.modified(), content.executable());
        StagedFile staged = staging.file(file.path(), expected, store.cancellation());
        long held = staged.offset();
        // What an earlier attempt left may not have outlasted a power cut.
        if (held > 0
                && (held > content.size()
                        || !staged.digestSoFar().equals(Digests.of(content.open(0, held), store.cancellation())))) {
            staged.restart();
        }
        long offset = staged.offset();
        flow.resumed(offset);
        try {
            Disk.run(
                    staging.destination(),
                    () -> flow.copy(content, offset, content.size() - offset, staged.asStream()));
        } finally {
            flow.confirmed(staged.offset() - offset);
        }
        return staged.finish();
    }

    @Override
    public void settle() {
        staging.settle();
    }

    @Override
    public void discard() {
        staging.discard();
    }

    @Override
    public void close() {
        staging.suspend();
    }
}
