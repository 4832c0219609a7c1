package dev.satchel.desktop.window.outbox;

import dev.satchel.desktop.window.ui.Ui;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;
import javafx.scene.shape.Polygon;
import javafx.scene.shape.Polyline;

/** The speed over the last while, as a small area. */
final class SpeedGraph {
    private static final int SAMPLES = 60;
    private static final double WIDTH = 120;
    private static final double HEIGHT = 26;

    private final Deque<Long> speeds = new ArrayDeque<>();
    private final Polygon area = Ui.styled(new Polygon(), "speed-area");
    private final Polyline line = Ui.styled(new Polyline(), "speed-line");
    private final Pane root = Ui.styled(Ui.named(new Pane(area, line), "outbox.graph"), "speed-graph");

    SpeedGraph() {
        root.setMinSize(WIDTH, HEIGHT);
        root.setPrefSize(WIDTH, HEIGHT);
        root.setMaxSize(WIDTH, HEIGHT);
    }

    Region root() {
        return root;
    }

    void add(long bytesPerSecond) {
        speeds.addLast(bytesPerSecond);
        if (speeds.size() > SAMPLES) {
            speeds.removeFirst();
        }
        double top = Math.max(1, Collections.max(speeds)) * 1.15;
        double step = WIDTH / (SAMPLES - 1);
        double left = WIDTH - step * (speeds.size() - 1);
        List<Double> points = new ArrayList<>();
        for (long speed : speeds) {
            points.add(left + step * points.size() / 2);
            points.add(HEIGHT - HEIGHT * speed / top);
        }
        line.getPoints().setAll(points);
        points.addAll(List.of(WIDTH, HEIGHT, left, HEIGHT));
        area.getPoints().setAll(points);
    }
}
