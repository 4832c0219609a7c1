package dev.satchel.testkit.faults;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Changes;
import dev.satchel.client.Decision;
import dev.satchel.client.Outbox;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.Workspace;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.TestClient;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.process.Puppet;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The process of one client. Its arguments are its folder and its remote. A command may safely be given again. */
final class ClientMain {
    // Short waits, so that a run spends its time on faults.
    private static final Map<String, String> SETTINGS =
            Map.of("outbox.longest-wait", "1s", "http.silence-timeout", "4s");

    private final TestClient client;

    private ClientMain(TestClient client) {
        this.client = client;
    }

    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[0]);
        Puppet.obey(
                folder,
                () -> new ClientMain(TestClient.in(folder.resolve("home"), SETTINGS)
                        .using(URI.create(arguments[1]), TestServer.TOKEN))::run);
    }

    private List<?> run(List<String> words) {
        String subject = words.get(1);
        List<String> rest = words.subList(2, words.size());
        return switch (words.get(0)) {
            case "gather" -> once(subject, () -> gather(rest.get(0), rest.subList(1, rest.size())));
            case "add-all" -> List.of(addAllIn(Path.of(subject)));
            case "commit" -> once(subject, () -> commit(rest.get(0)));
            case "download" -> once(subject, () -> client.queueDownload(rest.get(0), Path.of(rest.get(1))));
            case "deliver" -> deliver(new TransactionId(subject), Long.parseLong(rest.get(0)));
            case "resolve" ->
                describe(client.outbox().resolve(new TransactionId(subject), Decision.valueOf(rest.get(0))));
            case "roll-back" -> describe(client.outbox().rollBack(new TransactionId(subject)));
            case "inspect" -> leftovers();
            default -> throw new IllegalArgumentException(words.toString());
        };
    }

    private List<TransactionId> once(String request, Supplier<TransactionId> effect) {
        return List.of(client.satchel().once(request, effect));
    }

    private TransactionId gather(String name, List<String> edit) {
        Workspace workspace = client.workspace();
        try (Scope<Receipt> scope = workspace.transactions().resume(workspace.open(name), edit.get(0))) {
            Changes changes = workspace.changes("user");
            RemotePath path = RemotePath.of(edit.get(1));
            switch (Edit.Kind.valueOf(edit.get(0))) {
                case PUT -> changes.put(Path.of(edit.get(2)), path);
                case APPEND -> changes.append(Path.of(edit.get(2)), path);
                case MOVE -> changes.move(path, RemotePath.of(edit.get(2)));
                case DELETE -> changes.delete(path);
                case LABEL -> changes.setMetadata(path, Metadata.of(ModelFile.LABEL, edit.get(2)));
            }
            scope.complete();
            return scope.transaction();
        }
    }

    private TransactionId addAllIn(Path folder) {
        List<Path> sources =
                Stream.of(folder.toFile().list()).map(folder::resolve).toList();
        return client.gather(changes -> changes.add(sources, RemotePath.ROOT));
    }

    private TransactionId commit(String name) {
        TransactionId id = client.workspace().open(name);
        client.workspace().setMessage(id, name);
        var unused = client.workspace().transactions().commit(id);
        return id;
    }

    private List<?> deliver(TransactionId id, long atMostMillis) {
        Cancellation cancellation = new Cancellation();
        CompletableFuture.delayedExecutor(atMostMillis, MILLISECONDS).execute(cancellation::cancel);
        return describe(client.outbox().deliver(id, Outbox.Patience.ENDLESS, cancellation));
    }

    private List<?> describe(TransactionInfo info) {
        return Arrays.asList(
                info.state(),
                info.receipt() == null ? 0 : info.receipt().revision(),
                info.problem() == null ? "" : info.problem().code(),
                info.problem() == null ? "" : info.problem().message());
    }

    /** What is unfinished or damaged, once the client has tidied up. */
    private List<?> leftovers() {
        client.outbox().tidy(Cancellation.never());
        return Stream.concat(client.inspector().unfinished().stream(), client.inspector().verify().stream())
                .toList();
    }
}
