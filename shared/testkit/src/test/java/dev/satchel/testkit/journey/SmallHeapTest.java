package dev.satchel.testkit.journey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.Step;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.Workspace;
import dev.satchel.client.start.Satchels;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.Ports;
import dev.satchel.testkit.process.JavaProcess;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmallHeapTest {
    private static final int STEPS = 200_000;

    @Test
    void aTransactionTooLargeForTheHeapSaysSoAndCanBeSeenAndRolledBack(@TempDir Path folder) {
        try (JavaProcess hoarder = JavaProcess.start(
                Hoarder.class,
                folder.resolve("log"),
                List.of(folder.resolve("home").toString()))) {
            assertThat(hoarder.hear().orElseThrow()).contains("200,000 changes", "-Xmx");
            assertThat(hoarder.hear()).contains("OPEN " + STEPS);
            assertThat(hoarder.hear()).contains("ROLLED_BACK " + STEPS);
        }
    }

    static final class Hoarder {
        private Hoarder() {}

        public static void main(String[] arguments) {
            try (Satchel satchel = Satchels.open(Path.of(arguments[0]))) {
                Workspace workspace = satchel.workspace(RemoteAddress.parse("http://127.0.0.1:" + Ports.free()));
                TransactionId id = workspace.open(Workspace.DEFAULT_NAME);
                try (Scope<Receipt> scope = workspace.transactions().resume(id, "Hoard")) {
                    workspace
                            .transactions()
                            .require()
                            .enlist("test")
                            .recordAll(IntStream.range(0, STEPS)
                                    .<Step>mapToObj(number -> new Step.Apply(
                                            new Change.MakeFolder<>(RemotePath.of("f" + number), null, Metadata.NONE)))
                                    .toList());
                    scope.complete();
                }
                System.out.println(
                        catchThrowable(() -> workspace.transactions().commit(id).join())
                                .getMessage());
                for (TransactionInfo info :
                        List.of(satchel.inspector().get(id), satchel.outbox().rollBack(id))) {
                    System.out.println(info.state() + " " + info.changes());
                }
            }
        }
    }
}
