package dev.satchel.desktop.window.details;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Optional;
import java.util.Set;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;

/** A picture made small, as rows of ARGB pixels. */
record Thumbnail(int width, int height, int[] pixels) {
    static final Set<String> EXTENSIONS = Set.of("jpg", "jpeg", "png", "gif", "bmp", "tif", "tiff");

    private static final int SIDE = 240;

    /** Subsamples as it reads, so a huge picture needs little memory. Empty if the file cannot be read as a picture. */
    static Optional<Thumbnail> read(Path file) {
        try (ImageInputStream in = new FileImageInputStream(file.toFile())) {
            Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
            return readers.hasNext() ? Optional.of(read(readers.next(), in)) : Optional.empty();
        } catch (IOException | RuntimeException damaged) {
            return Optional.empty();
        }
    }

    private static Thumbnail read(ImageReader reader, ImageInputStream in) throws IOException {
        try {
            reader.setInput(in, true, true);
            int step = Math.max(1, Math.max(reader.getWidth(0), reader.getHeight(0)) / SIDE);
            ImageReadParam sparsely = reader.getDefaultReadParam();
            sparsely.setSourceSubsampling(step, step, 0, 0);
            BufferedImage image = reader.read(0, sparsely);
            int width = image.getWidth();
            int height = image.getHeight();
            return new Thumbnail(width, height, image.getRGB(0, 0, width, height, null, 0, width));
        } finally {
            reader.dispose();
        }
    }
}
