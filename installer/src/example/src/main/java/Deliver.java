import dev.satchel.client.Cancellation;
import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.Workspace;
import dev.satchel.client.start.Satchels;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import java.nio.file.Path;
import java.util.List;

/** Delivers a folder, whole or not at all: {@code Deliver FOLDER URL}. */
public final class Deliver {
    public static void main(String[] arguments) {
        try (Satchel satchel = Satchels.open(Path.of("satchel-home"))) {
            Workspace workspace = satchel.workspace(RemoteAddress.parse(arguments[1]));
            TransactionId id;
            try (Scope<Receipt> scope = workspace.transactions().begin("From another program")) {
                workspace.changes("deliver").add(List.of(Path.of(arguments[0])), RemotePath.ROOT);
                id = scope.transaction();
                scope.complete();
            }
            TransactionInfo outcome = satchel.outbox().deliver(id, Outbox.Patience.BRIEF, Cancellation.never());
            System.out.println(outcome.problem() == null ? outcome.state().text() : outcome.problem().message());
        }
    }
}
