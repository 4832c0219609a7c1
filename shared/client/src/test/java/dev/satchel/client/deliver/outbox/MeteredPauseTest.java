package dev.satchel.client.deliver.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.multibindings.MapBinder;
import com.google.inject.util.Modules;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Credentials;
import dev.satchel.client.EmbeddedServer;
import dev.satchel.client.Inspector;
import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.RemoteDescription;
import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.Workspace;
import dev.satchel.client.config.ConfigModule;
import dev.satchel.client.config.DeliveryLimits;
import dev.satchel.client.facade.ClientModule;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.RemoteProvider;
import dev.satchel.client.remotes.folder.FolderRemoteProvider;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.settings.SettingsFile;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.endpoints.Endpoint;

/** A real client, whose remotes are folders that claim to be on a host. */
class MeteredPauseTest {
    private final ManualClock clock = new ManualClock("2026-01-05T12:00:00Z");
    private final AtomicBoolean metered = new AtomicBoolean(true);
    private final AtomicInteger questions = new AtomicInteger();

    @TempDir
    Path folder;

    private Path store;
    private Satchel satchel;
    private SettingsFile settings;

    record HostedFolders(FolderRemoteProvider folders) implements RemoteProvider {
        @Inject
        HostedFolders {}

        @Override
        public RemoteDescription describe(RemoteAddress address) {
            URI endpoint = URI.create("https://" + address.uri().getRawAuthority());
            return new RemoteDescription("Hosted folder", endpoint, RemoteDescription.SignIn.NONE);
        }

        @Override
        public Remote open(RemoteAddress address, Supplier<Credentials> credentials) {
            return folders.open(RemoteAddress.parse("file://" + address.uri().getRawPath()), credentials);
        }
    }

    static final class NoServer implements EmbeddedServer {
        @Override
        public Endpoint start() {
            throw new AssertionError("No test uses the embedded server");
        }

        @Override
        public void close() {}
    }

    @BeforeEach
    void open() throws IOException {
        store = Files.createDirectory(folder.resolve("store"));
        Path home = folder.resolve("home");
        Injector client = Guice.createInjector(Modules.override(new ConfigModule(home), new ClientModule(home))
                .with(binder -> {
                    binder.bind(EmbeddedServer.class).to(NoServer.class);
                    binder.bind(Clock.class).toInstance(clock);
                    binder.bind(ConnectionCost.class).toInstance(() -> {
                        questions.incrementAndGet();
                        return metered.get();
                    });
                    MapBinder.newMapBinder(binder, String.class, RemoteProvider.class)
                            .addBinding("hosted")
                            .to(HostedFolders.class);
                }));
        settings = client.getInstance(SettingsFile.class);
        satchel = client.getInstance(Satchel.class);
        satchel.outbox().keepDelivering();
    }

    @AfterEach
    void close() {
        satchel.close();
    }

    @Test
    void eachUploadWaitsWithItsReasonAndItsCopyAndGoesOnByItself() throws IOException {
        List<TransactionId> queue =
                List.of(queue(far(), "a", "a", 10), queue(far(), "b", "b", 10), queue(far(), "a2", "a", 20));
        queue.forEach(this::awaitHeld);
        assertThat(store).isEmptyDirectory();
        for (String source : List.of("a", "b", "a2")) {
            Files.delete(folder.resolve(source));
        }

        metered.set(false);

        queue.forEach(this::awaitDelivered);
        assertThat(store.resolve("a")).hasSize(20);
        assertThat(satchel.inspector().timeline(queue.get(0)))
                .extracting(Inspector.Moment::cause)
                .containsOnlyOnce("the connection is metered");
    }

    @Test
    void aRunningTransferStopsAndKeepsItsProgress() throws IOException {
        metered.set(false);
        settings.set(OutboxSettings.BANDWIDTH, "256 KiB");
        TransactionId id = queue(far(), "large", "large", 32 << 20);
        until(id, info -> info.bytesSent() > 0);

        metered.set(true);

        assertThat(awaitHeld(id).bytesSent()).isPositive();
        settings.remove(OutboxSettings.BANDWIDTH);
        settings.set(OutboxSettings.PAUSE_WHEN_METERED, "false");
        awaitDelivered(id);
        assertThat(store.resolve("large")).hasSameBinaryContentAs(folder.resolve("large"));
    }

    @Test
    void aCommandGoesAheadWithItsOwnTransactionOnly() throws IOException {
        TransactionId other = queue(far(), "a", "a", 10);
        TransactionId held = queue(far(), "b", "b", 10);
        awaitHeld(other);
        awaitHeld(held);
        TransactionId fresh = queue(far(), "c", "c", 10);

        for (TransactionId id : List.of(fresh, held)) {
            assertThat(satchel.outbox()
                            .deliver(id, Outbox.Patience.BRIEF, Cancellation.never())
                            .state())
                    .isEqualTo(TransactionState.COMMITTED);
        }

        assertThat(satchel.inspector().timeline(fresh)).allMatch(moment -> moment.problem() == null);
        assertThat(satchel.inspector().get(other).problem()).isEqualTo(MeteredPause.REASON);
    }

    @Test
    void aRemoteThatNeedsNoNetworkIsNeverHeldAndTheSystemIsNotAsked() throws IOException {
        awaitDelivered(queue(RemoteAddress.parse(store.toUri().toString()), "a", "a", 1));
        awaitDelivered(queue(on("127.0.0.1:8080"), "b", "b", 1));
        awaitDelivered(queue(on("[::1]"), "c", "c", 1));
        awaitDelivered(queue(on("LocalHost"), "d", "d", 1));
        settings.set(OutboxSettings.PAUSE_WHEN_METERED, "false");
        awaitDelivered(queue(far(), "e", "e", 1));
        assertThat(questions).hasValue(0);
    }

    private RemoteAddress far() {
        return on("office.example");
    }

    private RemoteAddress on(String host) {
        return RemoteAddress.parse("hosted://" + host + store.toUri().getRawPath());
    }

    private TransactionId queue(RemoteAddress remote, String source, String path, int size) throws IOException {
        Path file = Files.write(folder.resolve(source), new byte[size]);
        Workspace workspace = satchel.workspace(remote);
        try (Scope<Receipt> scope = workspace.transactions().begin("From a test")) {
            workspace.changes("test").put(file, RemotePath.of(path));
            scope.complete();
            return scope.transaction();
        }
    }

    private TransactionInfo awaitHeld(TransactionId id) {
        TransactionInfo held = until(
                id,
                info -> DeliveryLimits.waitsOnMeteredConnection(info)
                        && info.privateCopy() == TransactionInfo.PrivateCopy.KEPT);
        assertThat(held.state()).isEqualTo(TransactionState.QUEUED);
        return held;
    }

    private void awaitDelivered(TransactionId id) {
        until(id, info -> info.state() == TransactionState.COMMITTED);
    }

    /** Lets the client's time run fast meanwhile. */
    private TransactionInfo until(TransactionId id, Predicate<TransactionInfo> condition) {
        return await().atMost(Duration.ofSeconds(60))
                .pollInterval(Duration.ofMillis(50))
                .until(
                        () -> {
                            clock.advance(Duration.ofSeconds(1));
                            return satchel.inspector().get(id);
                        },
                        condition);
    }
}
