package dev.satchel.desktop.window.ui;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import javafx.animation.PauseTransition;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import javafx.util.Duration;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** Short messages at the foot of the window. Each goes after a few seconds, unless the window is in the background. */
@Singleton
public final class NoticeBar {
    private static final int MOST = 3;
    private static final double SECONDS = 6;

    private final VBox stack = Ui.styled(new VBox(), "notices");

    @Inject
    NoticeBar() {
        stack.setPickOnBounds(false);
        stack.setMaxSize(460, Region.USE_PREF_SIZE);
        StackPane.setAlignment(stack, Pos.BOTTOM_CENTER);
    }

    public Node root() {
        return stack;
    }

    void show(ColorTone tone, String text) {
        HBox notice = tone.on(Ui.styled(Ui.row(10), "notice"));
        Runnable remove = () -> stack.getChildren().remove(notice);
        Ikon icon = tone == ColorTone.GOOD
                ? Feather.CHECK_CIRCLE
                : tone == ColorTone.BAD ? Feather.ALERT_TRIANGLE : Feather.INFO;
        notice.getChildren()
                .addAll(
                        Ui.styled(new FontIcon(icon), StyleClasses.TONED),
                        Ui.growing(Ui.paragraph(text)),
                        new UiAction("notice.dismiss", Feather.X, remove).iconButton());
        stack.getChildren().add(notice);
        if (stack.getChildren().size() > MOST) {
            stack.getChildren().remove(0);
        }
        PauseTransition stay = new PauseTransition(Duration.seconds(SECONDS));
        stay.setOnFinished(event -> {
            if (isUnseen(notice)) {
                stay.playFromStart();
            } else {
                remove.run();
            }
        });
        stay.play();
    }

    private static boolean isUnseen(Node notice) {
        Scene scene = notice.getScene();
        return scene != null
                && scene.getWindow().isShowing()
                && !scene.getWindow().isFocused();
    }
}
