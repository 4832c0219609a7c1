package dev.satchel.desktop.window;

import dev.satchel.testkit.FileTree;
import java.awt.Color;
import java.awt.GradientPaint;
import java.awt.Graphics2D;
import java.awt.Polygon;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/** Made-up files of a site survey, for {@link Pictures}. */
record Survey(FileTree card) {
    List<Path> firstWeek() {
        FileTree site = FileTree.at(card.resolve("week 1/Quarry survey"))
                .randomFile("Site plan.pdf", 2_400_000, 1)
                .randomFile("Borehole log.xlsx", 86_000, 2)
                .randomFile("scan_0012.las", 14_800_000, 3)
                .randomFile("Permit.pdf", 310_000, 4)
                .file("Draft notes.txt", "Ask about the gate key.");
        IntStream.rangeClosed(1, 8).forEach(i -> site.randomFile("Day 1/IMG_00" + i + ".dng", 300_000, 10 + i));
        return List.of(site.root());
    }

    List<Path> secondWeek() throws IOException {
        FileTree site = FileTree.at(card.resolve("week 2")).randomFile("Site plan.pdf", 2_700_000, 5);
        IntStream.rangeClosed(1, 212)
                .forEach(i -> site.randomFile("Day 8/IMG_" + (1000 + i) + ".dng", 90_000, 100 + i));
        ImageIO.write(ridge(), "jpg", site.resolve("Ridge at dawn.jpg").toFile());
        return Stream.of("Day 8", "Ridge at dawn.jpg", "Site plan.pdf")
                .map(site::resolve)
                .toList();
    }

    List<Path> footage() {
        FileTree flights = FileTree.at(card.resolve("Footage"));
        IntStream.rangeClosed(1, 4)
                .forEach(i -> flights.randomFile("Flight " + i + ".mov", 24_000_000 + i * 3_100_000L, 500 + i));
        return List.of(flights.root());
    }

    private static BufferedImage ridge() {
        BufferedImage image = new BufferedImage(2400, 2000, BufferedImage.TYPE_INT_RGB);
        Graphics2D pen = image.createGraphics();
        pen.setPaint(new GradientPaint(0, 0, new Color(0x5b8fd6), 0, 1200, new Color(0xffd2a1)));
        pen.fillRect(0, 0, 2400, 2000);
        pen.setColor(new Color(0xfff4d6));
        pen.fillOval(1500, 640, 320, 320);
        for (int range = 0; range < 3; range++) {
            Polygon hills = new Polygon(new int[] {2400, 0}, new int[] {2000, 2000}, 2);
            for (int x = 0; x <= 2400; x += 40) {
                hills.addPoint(x, (int)
                        (1050 + range * 290 + 120 * Math.sin(x / 330.0 + range * 2) + 35 * Math.sin(x / 95.0 + range)));
            }
            pen.setColor(new Color(120 - range * 42, 132 - range * 34, 168 - range * 40));
            pen.fill(hills);
        }
        return image;
    }
}
