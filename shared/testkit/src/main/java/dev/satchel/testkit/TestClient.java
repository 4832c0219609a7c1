package dev.satchel.testkit;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Changes;
import dev.satchel.client.Credentials;
import dev.satchel.client.Inspector;
import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.Workspace;
import dev.satchel.client.start.Satchels;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.settings.SettingsFile;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A real client with a home folder of its own, and short ways to do what a user does. */
public final class TestClient implements AutoCloseable {
    private final Path home;
    private RemoteAddress remote = RemoteAddress.EMBEDDED;
    private Credentials credentials = Credentials.NONE;
    private Satchel satchel;

    private TestClient(Path home) {
        this.home = home;
        this.satchel = Satchels.open(home);
    }

    public static TestClient in(Path home) {
        return new TestClient(home);
    }

    /** Writes the settings, as they would be typed, to the home's settings file first. */
    public static TestClient in(Path home, Map<String, String> settings) {
        StringBuilder file = new StringBuilder();
        settings.forEach((key, value) -> file.append(key + " = " + value + "\n"));
        FileTree.at(home).file(SettingsFile.NAME, file.toString());
        return in(home);
    }

    /** Makes this server the remote that the other methods use. */
    public TestClient using(ServerProbe server) {
        return using(server.uri(), server.token());
    }

    public TestClient using(URI address, String token) {
        return using(RemoteAddress.parse(address.toString()), Credentials.of(token));
    }

    public TestClient using(RemoteAddress address, Credentials newCredentials) {
        remote = address;
        credentials = newCredentials;
        satchel.remotes().offer(remote, credentials);
        return this;
    }

    /** Closes the client and opens its home again, as a later run of the program would. */
    public TestClient restart() {
        satchel.close();
        satchel = Satchels.open(home);
        return using(remote, credentials);
    }

    public Path home() {
        return home;
    }

    public Satchel satchel() {
        return satchel;
    }

    public Workspace workspace() {
        return satchel.workspace(remote);
    }

    public Outbox outbox() {
        return satchel.outbox();
    }

    public Inspector inspector() {
        return satchel.inspector();
    }

    /** Adds one gesture to the default open transaction. */
    public TransactionId gather(Consumer<Changes> gesture) {
        return record(workspace().transactions().resume(workspace().open(Workspace.DEFAULT_NAME), "Gesture"), gesture);
    }

    /** Commits the default open transaction, and does not deliver it. */
    public TransactionId commit() {
        TransactionId id = workspace().open(Workspace.DEFAULT_NAME);
        var unused = workspace().transactions().commit(id);
        return id;
    }

    /** Commits a transaction of its own, and does not deliver it. */
    public TransactionId queue(Consumer<Changes> changes) {
        return record(workspace().transactions().begin("From a test"), changes);
    }

    /** Commits a transaction of its own and delivers it. */
    public TransactionInfo send(Consumer<Changes> changes) {
        return deliver(queue(changes));
    }

    public TransactionInfo send(Path source, String folder) {
        return send(changes -> changes.add(List.of(source), RemotePath.of(folder)));
    }

    /** Returns when it is finished, blocked or paused, or the remote is out of reach. */
    public TransactionInfo deliver(TransactionId id) {
        return outbox().deliver(id, Outbox.Patience.BRIEF, Cancellation.never());
    }

    /** Delivers on a thread of its own, outlasting times offline. */
    public CompletableFuture<TransactionInfo> deliverInBackground(TransactionId id) {
        Outbox outbox = outbox();
        return CompletableFuture.supplyAsync(
                () -> outbox.deliver(id, Outbox.Patience.ENDLESS, Cancellation.never()),
                task -> new Thread(task, "test-delivery").start());
    }

    public TransactionId queueDownload(String path, Path folder) {
        return satchel.downloads().queue(remote, List.of(RemotePath.of(path)), folder, null);
    }

    public TransactionInfo get(String path, Path folder) {
        return deliver(queueDownload(path, folder));
    }

    /** Lists a folder with all that is below it, after which the user has seen those versions. */
    public List<Entry> browse(String folder) {
        List<Entry> entries = new ArrayList<>();
        workspace().browser().list(RemotePath.of(folder), true, null, entries::add, Cancellation.never());
        return entries;
    }

    @Override
    public void close() {
        satchel.close();
    }

    private TransactionId record(Scope<Receipt> scope, Consumer<Changes> changes) {
        try (scope) {
            changes.accept(workspace().changes("test"));
            scope.complete();
            return scope.transaction();
        }
    }
}
