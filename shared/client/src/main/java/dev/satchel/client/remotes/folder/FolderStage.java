package dev.satchel.client.remotes.folder;

import dev.satchel.client.platform.disk.ExpectedContent;
import dev.satchel.client.platform.disk.LocalIo;
import dev.satchel.client.platform.disk.LocalNames;
import dev.satchel.client.platform.disk.StagedFile;
import dev.satchel.client.platform.disk.StagingFolder;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remotes.plain.DigestNotes;
import dev.satchel.client.remotes.plain.FileToStage;
import dev.satchel.client.remotes.plain.MeteredUpload;
import dev.satchel.client.remotes.plain.RequiredContent;
import dev.satchel.client.remotes.plain.SiteStage;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.storage.disk.DurableFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** A {@link StagingFolder} inside the folder, so that publishing needs only renames. */
record FolderStage(FolderReader reader, StagingFolder staging, RemotePath home) implements SiteStage {
    @Override
    public Map<RemotePath, String> audit(RequiredContent required, Predicate<FileToStage> sent) {
        return required.audit(reader, home.child(StagingFolder.TREE), sent, (path, found) -> staging.drop(path));
    }

    @Override
    public void dropIfDamaged(Entry file) {
        Path staged = staging.locate(file.path());
        if (Files.isRegularFile(staged)
                && !LocalIo.sha256(staged, reader.cancellation()).equals(file.sha256())) {
            staging.drop(file.path());
        }
    }

    @Override
    public void addClaim(String name) {
        reader.mount().require();
        LocalIo.run(
                staging.destination(),
                () -> DurableFiles.createFolders(staging.root().resolve(name)));
    }

    @Override
    public void removeClaim(String name) {
        LocalIo.run(
                staging.destination(), () -> Files.deleteIfExists(staging.root().resolve(name)));
    }

    @Override
    public void prepare(RequiredContent required, Set<RemotePath> present) {
        reader.mount().require();
        staging.begin();
        reader.mount().require();
        LocalNames names = new LocalNames(staging.root());
        required.folders().forEach(names::claim);
        required.files().keySet().forEach(names::claim);
        required.folders().forEach(staging::makeFolder);
    }

    @Override
    public Sha256 send(FileToStage file, MeteredUpload metered) {
        UploadContent content = file.content();
        ExpectedContent expected =
                new ExpectedContent(file.key(), content.size(), null, content.modified(), content.executable());
        StagedFile staged = staging.file(file.path(), expected, reader.cancellation());
        long held = staged.offset();
        // What an earlier attempt left may not have outlasted a power cut.
        if (held > 0
                && (held > content.size()
                        || !staged.digestSoFar()
                                .equals(DigestNotes.of(content.open(0, held), reader.cancellation())))) {
            staged.restart();
        }
        long offset = staged.offset();
        metered.resumed(offset);
        try {
            LocalIo.run(
                    staging.destination(),
                    () -> metered.copy(content, offset, content.size() - offset, staged.asStream()));
        } finally {
            metered.confirmed(staged.offset() - offset);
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
