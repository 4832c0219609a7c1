package dev.satchel.desktop.window;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.Injector;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Changes;
import dev.satchel.client.Item;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.config.ClientSettings;
import dev.satchel.desktop.window.session.BrowserLocation;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.desktop.window.session.GestureTarget;
import dev.satchel.desktop.window.session.WindowEnlistments;
import dev.satchel.desktop.window.session.WindowEvents;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.DesktopHost;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.UiThread;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.settings.SettingsFile;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.link.FaultyLink;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * View models on a real client and server, with no window. The test's thread is the UI thread, and does its waiting
 * work in {@link #until}. Each test has a link of its own, and so a remote of its own, and starts in its own folder.
 */
public final class Models implements BeforeEachCallback, AfterEachCallback {
    private static final AtomicInteger FOLDERS = new AtomicInteger();

    private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
    private final ScriptedDialogs dialogs = new ScriptedDialogs();
    private final ScriptedHost host = new ScriptedHost();
    private final RemotePath folder = RemotePath.of("test-" + FOLDERS.incrementAndGet());
    private SharedEnds ends;
    private FaultyLink link;
    private Injector injector;

    @Override
    public void beforeEach(ExtensionContext context) {
        ends = SharedEnds.of(context);
        link = FaultyLink.to(ends.server().uri());
        // A port may be lent twice, and the user name keeps the two remotes apart in the journal.
        RemoteAddress address = RemoteAddress.parse("http://" + folder + "@127.0.0.1:" + link.port());
        satchel().remotes().saveSecret(address, TestServer.TOKEN);
        satchel().outbox().keepDelivering();
        open(address);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        close();
        link.heal();
        satchel().inspector().unfinished().forEach(left -> satchel().outbox().rollBack(left.id()));
        satchel().remotes().list().stream()
                .skip(1)
                .forEach(named -> satchel().remotes().remove(named.name()));
        ends.program().getInstance(SettingsFile.class).remove(ClientSettings.BANDWIDTH);
        link.close();
        assertThat(dialogs.problems()).as("problems shown to the user").isEmpty();
    }

    /** Makes all view models anew, as a restart of the window would. */
    public void reopen(RemoteAddress address) {
        close();
        open(address);
    }

    public <T> T get(Class<T> type) {
        return injector.getInstance(type);
    }

    public void until(ThrowingRunnable assertions) {
        Awaitility.await()
                .atMost(Duration.ofSeconds(60))
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .untilAsserted(() -> {
                    for (Runnable task = waiting.poll(); task != null; task = waiting.poll()) {
                        task.run();
                    }
                    assertions.run();
                });
    }

    /** Waits until each gesture so far is in the journal. */
    public void settle() {
        until(() -> assertThat(get(GestureQueue.class).busy().get()).isFalse());
    }

    public TransactionId gather(Consumer<Changes> gesture) {
        get(GestureQueue.class).perform("test", "Gesture", gesture);
        settle();
        return get(GestureQueue.class).target().open();
    }

    public TransactionId commit() {
        TransactionId id = get(GestureQueue.class).target().open();
        get(GestureQueue.class).commit(() -> {});
        settle();
        return id;
    }

    public TransactionInfo await(TransactionId id, TransactionState state) {
        until(() -> assertThat(satchel().inspector().get(id).state()).isEqualTo(state));
        return satchel().inspector().get(id);
    }

    /** Lists the test's folder, after which the user has seen what is there, and selects these names. */
    public List<Item> select(String... names) {
        GestureTarget target = get(GestureQueue.class).target();
        target.workspace().browser().list(folder, false, null, entry -> {}, Cancellation.never());
        List<Item> items = target
                .workspace()
                .browser()
                .view(folder, target.find().orElse(null))
                .items()
                .stream()
                .filter(item -> List.of(names).contains(item.path().name()))
                .toList();
        get(BrowserLocation.class).select(items);
        return items;
    }

    public RemotePath folder() {
        return folder;
    }

    /** The whole path of something in the test's folder. */
    public String path(String name) {
        return folder + "/" + name;
    }

    public RemoteAddress address() {
        return get(CurrentRemote.class).get().address();
    }

    public Satchel satchel() {
        return ends.program().getInstance(Satchel.class);
    }

    public TestServer server() {
        return ends.server();
    }

    public FaultyLink link() {
        return link;
    }

    public ScriptedDialogs dialogs() {
        return dialogs;
    }

    public ScriptedHost host() {
        return host;
    }

    private void open(RemoteAddress address) {
        injector = ends.program().createChildInjector(new WindowModule(), binder -> {
            binder.bind(UiThread.class).toInstance(waiting::add);
            binder.bind(Dialogs.class).toInstance(dialogs);
            binder.bind(DesktopHost.class).toInstance(host);
            binder.bind(RemoteAddress.class).toInstance(address);
        });
        get(BrowserLocation.class).enter(folder);
    }

    private void close() {
        get(WindowEvents.class).close();
        get(BackgroundTasks.class).close();
        get(WindowEnlistments.class).close();
    }
}
