package dev.satchel.testkit.faults;

import static dev.satchel.client.Cancellation.never;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.toMap;

import dev.satchel.client.AddOptions;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Changes;
import dev.satchel.client.Credentials;
import dev.satchel.client.Decision;
import dev.satchel.client.DisplacementException;
import dev.satchel.client.Event;
import dev.satchel.client.Inspector;
import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.SourceFault;
import dev.satchel.client.SourceRemedy;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.Workspace;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.TestClient;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.process.Puppet;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The process of one client. Its arguments are its folder and its remote. A command may safely be given again. */
final class ClientMain {
    static final String DISPLACES = "displaces";

    private final Path home;
    private final RemoteAddress server;
    private TestClient open;

    private ClientMain(Path home, RemoteAddress server) {
        this.home = home;
        this.server = server;
    }

    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[0]);
        ClientMain main = new ClientMain(folder.resolve("home"), RemoteAddress.parse(arguments[1]));
        Puppet.obey(folder, () -> words -> main.run(main.server, words));
    }

    private List<?> run(RemoteAddress remote, List<String> words) {
        String subject = words.get(1);
        List<String> rest = words.subList(2, words.size());
        return switch (words.get(0)) {
            case "at" -> run(RemoteAddress.parse(subject), rest);
            case "close-home" -> closeHome();
            case "gather" -> once(subject, () -> gather(remote, rest.get(0), changes -> edit(changes, rest)));
            case "add" -> add(remote, subject, rest);
            case "add-all" -> List.of(client().gather(changes -> changes.add(filesIn(subject), RemotePath.ROOT)));
            case "commit" -> once(subject, () -> commit(remote, rest.get(0), rest.get(1)));
            case "download" -> once(subject, () -> client().queueDownload(rest.get(0), Path.of(rest.get(1))));
            case "list" -> List.of(client().browse(subject).size());
            case "name-remote" -> {
                client().satchel().remotes().add(subject, remote);
                yield List.of();
            }
            case "correct-address" -> client().outbox().correctAddress(subject, server);
            case "rescue" ->
                client().satchel().support().rescue(Path.of(subject), never()).faults();
            case "confirm-receipts" -> {
                client().outbox().confirmReceipts(server, never());
                yield client().inspector().unfinished().stream()
                        .map(TransactionInfo::id)
                        .toList();
            }
            case "tidy" -> {
                client().outbox().tidy(never());
                yield List.of();
            }
            case "inspect" -> leftovers();
            default -> runOn(new TransactionId(subject), words.get(0), rest);
        };
    }

    private List<?> runOn(TransactionId id, String command, List<String> rest) {
        Outbox outbox = client().outbox();
        Inspector inspector = client().inspector();
        boolean finished = inspector.get(id).state().isFinished();
        return switch (command) {
            case "status" -> describe(inspector.get(id));
            case "deliver" -> deliver(id, Long.parseLong(rest.get(0)), new Cancellation());
            case "stage" -> stage(id, Long.parseLong(rest.get(0)));
            case "keep-copy" -> describe(outbox.keepPrivateCopy(id, never()));
            case "resolve" -> describe(outbox.resolve(id, Decision.valueOf(rest.get(0))));
            case "on-conflict" -> {
                outbox.onConflict(id, Decision.valueOf(rest.get(0)));
                yield List.of();
            }
            case "theirs" ->
                inspector.conflicts(id).stream()
                        .map(dispute -> dispute.conflict().theirs().sha256())
                        .toList();
            case "source-faults" ->
                inspector.sourceFaults(id).stream().map(SourceFault::path).toList();
            case "mend" -> mend(id, rest.get(0));
            case "resume" -> describe(outbox.resume(id));
            case "retarget" -> describe(outbox.retarget(id, server));
            case "roll-back" -> describe(finished ? inspector.get(id) : outbox.rollBack(id));
            case "reopen" -> reopen(id, rest.get(0));
            case "save" -> outbox.save(id, Path.of(rest.get(0)), never()).faults();
            case "saved-folder" -> inspector.savedFolder(id).stream().toList();
            default -> throw new IllegalArgumentException(command);
        };
    }

    /** The home is opened when a command needs it, so that it can be copied while this process runs. */
    private synchronized TestClient client() {
        if (open == null) {
            open = TestClient.in(home).using(server, Credentials.of(TestServer.TOKEN));
        }
        return open;
    }

    private synchronized List<?> closeHome() {
        TestClient closing = open;
        open = null;
        if (closing != null) {
            closing.close();
        }
        return List.of();
    }

    private List<TransactionId> once(String request, Supplier<TransactionId> effect) {
        return List.of(client().satchel().once(request, effect));
    }

    private TransactionId gather(RemoteAddress remote, String name, Consumer<Changes> gesture) {
        Workspace workspace = client().satchel().workspace(remote);
        try (Scope<Receipt> scope = workspace.transactions().resume(workspace.open(name), "Gesture")) {
            gesture.accept(workspace.changes("user"));
            scope.complete();
            return scope.transaction();
        }
    }

    private static void edit(Changes changes, List<String> words) {
        RemotePath path = RemotePath.of(words.get(2));
        switch (Edit.Kind.valueOf(words.get(1))) {
            case PUT -> changes.put(Path.of(words.get(3)), path);
            case APPEND -> changes.append(Path.of(words.get(3)), path);
            case MOVE -> changes.move(path, RemotePath.of(words.get(3)));
            case DELETE -> changes.delete(path);
            case LABEL -> changes.setMetadata(path, Metadata.of(ModelFile.LABEL, words.get(3)));
        }
    }

    private List<?> add(RemoteAddress remote, String request, List<String> words) {
        AddOptions options = AddOptions.NONE
                .withCopy(AddOptions.Copy.valueOf(words.get(3)))
                .withOnDisplace(AddOptions.OnDisplace.valueOf(words.get(4)));
        Consumer<Changes> add = changes -> changes.add(filesIn(words.get(1)), RemotePath.of(words.get(2)), options);
        try {
            return once(request, () -> gather(remote, words.get(0), add));
        } catch (DisplacementException e) {
            return List.of(DISPLACES);
        }
    }

    private static List<Path> filesIn(String folder) {
        return Stream.of(new File(folder).listFiles()).map(File::toPath).toList();
    }

    private TransactionId commit(RemoteAddress remote, String name, String message) {
        Workspace workspace = client().satchel().workspace(remote);
        TransactionId id = workspace.open(name);
        workspace.setMessage(id, message);
        var unused = workspace.transactions().commit(id);
        return id;
    }

    private List<?> deliver(TransactionId id, long atMostMillis, Cancellation cancellation) {
        CompletableFuture.delayedExecutor(atMostMillis, MILLISECONDS).execute(cancellation::cancel);
        return describe(client().outbox().deliver(id, Outbox.Patience.ENDLESS, cancellation));
    }

    /** Stops the delivery when all its content has arrived, just before the commit is asked for. */
    private List<?> stage(TransactionId id, long atMostMillis) {
        Cancellation cancellation = new Cancellation();
        try (Satchel.Subscription watching = client().satchel().subscribe(event -> {
            if (event instanceof Event.Changed changed
                    && changed.transaction().state() == TransactionState.COMMITTING) {
                cancellation.cancel();
            }
        })) {
            return deliver(id, atMostMillis, cancellation);
        }
    }

    private List<?> reopen(TransactionId id, String openName) {
        try {
            return List.of(client().outbox().reopen(id, openName));
        } catch (SatchelException e) {
            if (e.code() != ProblemCode.WRONG_STATE) {
                throw e;
            }
            // It was too late, or has been done before. The transaction's state says which.
            return List.of();
        }
    }

    /** Gives each source that is at fault the same remedy. */
    private List<?> mend(TransactionId id, String name) {
        SourceRemedy remedy = switch (name) {
            case "keep-added" -> new SourceRemedy.KeepAdded();
            case "keep-both" -> new SourceRemedy.KeepBoth();
            case "drop" -> new SourceRemedy.Drop();
            default -> throw new IllegalArgumentException(name);
        };
        Map<RemotePath, SourceRemedy> remedies =
                client().inspector().sourceFaults(id).stream().collect(toMap(SourceFault::path, fault -> remedy));
        return remedies.isEmpty() ? List.of() : describe(client().outbox().mendSources(id, remedies));
    }

    private static List<?> describe(TransactionInfo info) {
        return Arrays.asList(
                info.state(),
                info.receipt() == null || info.receipt().revision() == null
                        ? 0
                        : info.receipt().revision(),
                info.problem() == null ? "" : info.problem().code(),
                info.problem() == null ? "" : info.problem().message(),
                info.privateCopy());
    }

    /** What is unfinished or damaged, once the client has asked after its commits and tidied up. */
    private List<?> leftovers() {
        client().outbox().confirmReceipts(server, never());
        client().outbox().tidy(never());
        return Stream.concat(client().inspector().unfinished().stream(), client().inspector().verify().stream())
                .toList();
    }
}
