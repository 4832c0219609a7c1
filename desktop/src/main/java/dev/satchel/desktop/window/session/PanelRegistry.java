package dev.satchel.desktop.window.session;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.platform.ExtensionJars;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.StyleClasses;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.panel.Panel;
import dev.satchel.protocol.SatchelException;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Stream;
import javafx.scene.Node;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates the panels of each place: the window's own, and then those of extensions. Its constructor does I/O. */
@Singleton
public final class PanelRegistry {
    private static final Logger LOG = LoggerFactory.getLogger(PanelRegistry.class);

    private final List<Panel> own;
    private final ExtensionJars jars;
    private final Provider<WindowEnlistments> context;
    private final List<Panel> extensions;

    @Inject
    PanelRegistry(List<Panel> own, ExtensionJars jars, Provider<WindowEnlistments> context) {
        this.own = own;
        this.jars = jars;
        this.context = context;
        this.extensions = loadExtensions();
    }

    /** Call it once for each place, on the JavaFX thread. */
    public Node[] create(Panel.Place place) {
        return Stream.concat(
                        own.stream().filter(panel -> panel.place() == place).map(panel -> panel.create(context.get())),
                        extensions.stream().flatMap(panel -> createGuarded(panel, place)))
                .toArray(Node[]::new);
    }

    private List<Panel> loadExtensions() {
        try {
            return jars.load(Panel.class);
        } catch (SatchelException e) {
            LOG.error("The extensions' panels cannot be loaded", e);
            return List.of(unused -> failure(e.problem().message()));
        }
    }

    /** A broken extension must not keep the user from the window, which may hold their only copies. */
    private Stream<Node> createGuarded(Panel panel, Panel.Place place) {
        try {
            return panel.place() == place
                    ? Stream.of(requireNonNull(panel.create(context.get().forExtensions())))
                    : Stream.empty();
        } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
            LOG.error("An extension's panel failed", e);
            return Stream.of(failure(Texts.get("panel.failed", panel.getClass().getName(), e.toString())));
        }
    }

    private Node failure(String reason) {
        return ColorTone.BAD.on(Ui.paragraph(PlainText.of(reason + " " + jars.remedy()), StyleClasses.BANNER));
    }
}
