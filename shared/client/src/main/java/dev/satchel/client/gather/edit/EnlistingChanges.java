package dev.satchel.client.gather.edit;

import com.google.inject.Provider;
import dev.satchel.client.Ability;
import dev.satchel.client.AddOptions;
import dev.satchel.client.AddReport;
import dev.satchel.client.Changes;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.Home;
import dev.satchel.client.SourceFile;
import dev.satchel.client.gather.scan.IgnoreRules;
import dev.satchel.client.platform.disk.SourceFiles;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.storage.disk.LocalProblems;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs each call as a {@link GestureContext} in the ambient transaction. */
public record EnlistingChanges(Supplier<GestureContext> gestures, Provider<IgnoreRules> ignoreRules, Home home)
        implements Changes {
    @Override
    public AddReport add(List<Path> sources, RemotePath folder, AddOptions options) {
        return call(gesture -> new AddGesture(gesture, folder, options).add(sources, ignoreRules.get(), home));
    }

    @Override
    public void put(Path file, RemotePath path) {
        run(gesture -> new PathEdits(gesture).put(readable(file), path));
    }

    @Override
    public void append(Path file, RemotePath path) {
        run(gesture -> new PathEdits(gesture).append(readable(file), path));
    }

    @Override
    public void makeFolder(RemotePath path) {
        run(gesture -> new PathEdits(gesture).makeFolder(path));
    }

    @Override
    public RemotePath move(RemotePath from, RemotePath to) {
        return call(gesture -> new PathEdits(gesture).move(from, to));
    }

    @Override
    public void delete(RemotePath path) {
        run(gesture -> {
            PathEdits edits = new PathEdits(gesture);
            edits.delete(gesture.can(Ability.READ) ? gesture.lookups.require(path) : edits.arrangeable(path, "delete"));
        });
    }

    @Override
    public void setMetadata(RemotePath path, Metadata patch) {
        setMetadata(Map.of(path, patch));
    }

    @Override
    public void setMetadata(Map<RemotePath, Metadata> patches) {
        run(gesture -> new PathEdits(gesture).label(patches));
    }

    @Override
    public void restore(RemotePath path, Revision revision) {
        run(gesture -> new RestoreEdits(gesture).restore(path, revision));
    }

    @Override
    public void revert(Revision revision) {
        run(gesture -> new RestoreEdits(gesture).revert(revision));
    }

    @Override
    public void withdraw(List<GatheredChange> changes) {
        run(gesture -> new RegroupEdits(gesture).withdraw(changes));
    }

    @Override
    public void adopt(List<GatheredChange> changes) {
        run(gesture -> new RegroupEdits(gesture).adopt(changes));
    }

    private void run(Consumer<GestureContext> work) {
        boolean unused = call(gesture -> {
            work.accept(gesture);
            return true;
        });
    }

    private <T> T call(Function<GestureContext, T> work) {
        GestureContext gesture = gestures.get();
        T result = work.apply(gesture);
        gesture.finish();
        return result;
    }

    private static SourceFile readable(Path file) {
        SourceFile source = SourceFiles.look(file.toAbsolutePath());
        if (!Files.isReadable(file)) {
            throw LocalProblems.of(file, new AccessDeniedException(file.toString()));
        }
        return source;
    }
}
