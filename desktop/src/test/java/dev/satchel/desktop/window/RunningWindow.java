package dev.satchel.desktop.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.awaitility.Awaitility.await;

import com.google.common.base.Strings;
import com.google.inject.Guice;
import com.google.inject.Injector;
import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.config.ClientSettings;
import dev.satchel.desktop.DesktopModule;
import dev.satchel.desktop.window.connect.FirstStart;
import dev.satchel.storage.settings.SettingsFile;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javafx.scene.AccessibleAttribute;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Control;
import javafx.scene.control.Labeled;
import javafx.scene.control.ProgressBar;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.text.Text;
import javafx.stage.Stage;
import org.awaitility.core.ThrowingRunnable;
import org.testfx.api.FxRobot;
import org.testfx.service.query.NodeQuery;

/**
 * The whole program on a home folder, with its window open, worked by TestFX's robot. Each step waits until its control
 * can be seen and used. A query is a CSS selector such as {@code #gathering-commit}, or a control's exact text.
 */
public final class RunningWindow implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final ScriptedHost host = new ScriptedHost();
    private final Stage stage = Fx.get(Stage::new);
    private final FxRobot robot = new FxRobot();
    private final Satchel satchel;
    private final WindowParts parts;

    private RunningWindow(Path home, boolean welcomed, Consumer<Satchel> preparation) {
        Injector program = Guice.createInjector(new DesktopModule(home));
        program.getInstance(SettingsFile.class).set(ClientSettings.KEYCHAIN, "off");
        satchel = program.getInstance(Satchel.class);
        if (welcomed) {
            program.getInstance(SettingsFile.class).set(FirstStart.WELCOMED, "true");
        }
        preparation.accept(satchel);
        parts = new WindowParts(program, satchel.remotes().current().address(), () -> host);
        Fx.run(() -> parts.show(stage));
        robot.targetWindow(stage);
    }

    /** As a new user meets it. The other ways in leave the welcome out. */
    public static RunningWindow untouched(Path home) {
        return new RunningWindow(home, false, satchel -> {});
    }

    public static RunningWindow on(Path home) {
        return on(home, satchel -> {});
    }

    /** {@code preparation} runs before the window opens. */
    public static RunningWindow on(Path home, Consumer<Satchel> preparation) {
        return new RunningWindow(home, true, preparation);
    }

    /** With the server at {@code address} as the current remote, under the name "Office". */
    public static RunningWindow on(Path home, URI address, String token) {
        return on(home, satchel -> {
            RemoteAddress remote = RemoteAddress.parse(address.toString());
            satchel.remotes().add("Office", remote);
            satchel.remotes().use("Office");
            satchel.remotes().offer(remote, Credentials.of(token));
        });
    }

    public ScriptedHost host() {
        return host;
    }

    public Satchel satchel() {
        return satchel;
    }

    public <T> T part(Class<T> type) {
        return Fx.get(() -> parts.injector().getInstance(type));
    }

    public RunningWindow click(String query) {
        robot.clickOn(usable(query));
        return this;
    }

    public RunningWindow doubleClick(String query) {
        Node node = usable(query);
        // Two real clicks count as a double one only if the machine is quick enough.
        robot.clickOn(node);
        Fx.run(() -> node.fireEvent(new MouseEvent(
                MouseEvent.MOUSE_CLICKED,
                0,
                0,
                0,
                0,
                MouseButton.PRIMARY,
                2,
                false,
                false,
                false,
                false,
                false,
                false,
                false,
                false,
                false,
                true,
                null)));
        return this;
    }

    public RunningWindow rightClick(String query) {
        Node node = usable(query);
        robot.clickOn(node);
        return press(KeyCode.CONTEXT_MENU);
    }

    /** Replaces what is in a field. */
    public RunningWindow type(String query, String text) {
        TextInputControl field = (TextInputControl) usable(query);
        robot.clickOn(field);
        until(() -> assertThat(Fx.get(stage.getScene()::getFocusOwner)).isSameAs(field));
        Fx.run(field::selectAll);
        return write(text);
    }

    /** Types wherever the keyboard is. The robot's own way waits for several frames after each letter. */
    public RunningWindow write(String text) {
        Fx.run(() -> text.chars()
                .forEach(letter -> stage.getScene()
                        .getFocusOwner()
                        .fireEvent(new KeyEvent(
                                KeyEvent.KEY_TYPED,
                                Character.toString(letter),
                                "",
                                KeyCode.UNDEFINED,
                                false,
                                false,
                                false,
                                false))));
        return this;
    }

    public RunningWindow press(KeyCode... together) {
        robot.push(together);
        return this;
    }

    /** Waits until some text on the screen holds {@code words}. */
    public RunningWindow sees(String words) {
        until(() -> assertThat(String.join(" | ", texts())).contains(words));
        return this;
    }

    public RunningWindow seesNo(String words) {
        until(() -> assertThat(String.join(" | ", texts())).doesNotContain(words));
        return this;
    }

    /** Waits until the assertions pass. */
    public RunningWindow until(ThrowingRunnable assertions) {
        await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(25))
                .dontCatchUncaughtExceptions()
                .failFast(Fx::hasFailed)
                .untilAsserted(assertions);
        return this;
    }

    /** All the words that can be seen now. */
    public List<String> texts() {
        return Fx.get(() -> shown(node -> node instanceof Text)
                .map(text ->
                        ((Text) text).getParent() instanceof Labeled label ? label.getText() : ((Text) text).getText())
                .filter(Objects::nonNull)
                .filter(text -> !text.isEmpty())
                .distinct()
                .toList());
    }

    /** The controls in sight that take the keyboard, and that a screen reader would have no words for. */
    public List<Node> unnamedControls() {
        return Fx.get(() -> shown(node -> node instanceof Control && node.isFocusTraversable())
                .filter(node -> Strings.isNullOrEmpty((String) node.queryAccessibleAttribute(AccessibleAttribute.TEXT)))
                .filter(node -> Strings.isNullOrEmpty(node.getAccessibleText()))
                .toList());
    }

    public double progress(String query) {
        ProgressBar bar = (ProgressBar) usable(query);
        return Fx.get(bar::getProgress);
    }

    public Stage stage() {
        return stage;
    }

    @Override
    public void close() {
        try (satchel;
                parts) {
            Fx.run(stage::close);
        }
        Fx.assertNothingFailed();
    }

    /** A selector may end in a text, as in {@code #files-table > report.pdf}. */
    private Node usable(String query) {
        AtomicReference<Node> found = new AtomicReference<>();
        until(() -> {
            found.set(Fx.get(() -> find(query)));
            if (found.get() == null) {
                fail("Nothing usable is '%s' among %s", query, texts());
            }
        });
        return found.get();
    }

    private Node find(String query) {
        if (!query.startsWith("#notice")) {
            dismissNotices();
        }
        stage.getScene().getRoot().applyCss();
        stage.getScene().getRoot().layout();
        String[] steps = query.split(" > ");
        NodeQuery search = robot.lookup(steps[0]);
        for (int i = 1; i < steps.length; i++) {
            search = search.lookup(steps[i]);
        }
        return search.queryAll().stream()
                .filter(node -> isShown(node) && !node.isDisabled())
                .findFirst()
                .orElse(null);
    }

    /** A notice may lie over what is to be clicked. Call it on the JavaFX thread. */
    void dismissNotices() {
        stage.getScene().getRoot().lookupAll("#notice-dismiss").forEach(button -> ((Button) button).fire());
    }

    private Stream<Node> shown(Predicate<Node> wanted) {
        return robot.lookup(wanted).queryAll().stream().filter(RunningWindow::isShown);
    }

    private static boolean isShown(Node node) {
        return node == null || (node.isVisible() && isShown(node.getParent()));
    }
}
