package dev.satchel.installer;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.awt.Graphics2D;
import java.awt.Image;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;

/** One picture, in the form that each system wants. Both .ico and .icns are lists of PNG files. */
final class IconWriter {
    private static final List<Integer> WINDOWS_SIZES = List.of(16, 32, 48, 256);
    private static final List<Map.Entry<String, Integer>> MAC_SIZES =
            List.of(Map.entry("ic11", 32), Map.entry("ic07", 128), Map.entry("ic08", 256), Map.entry("ic09", 512));

    private final BufferedImage picture;

    private IconWriter(BufferedImage picture) {
        this.picture = picture;
    }

    static IconWriter read(Path png) throws IOException {
        return new IconWriter(ImageIO.read(png.toFile()));
    }

    byte[] forPlatform(TargetPlatform platform) throws IOException {
        return platform.isWindows() ? ico() : platform.isMac() ? icns() : png(256);
    }

    byte[] png(int size) throws IOException {
        BufferedImage scaled = new BufferedImage(size, size, BufferedImage.TYPE_INT_ARGB);
        Graphics2D graphics = scaled.createGraphics();
        graphics.drawImage(picture.getScaledInstance(size, size, Image.SCALE_AREA_AVERAGING), 0, 0, null);
        graphics.dispose();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ImageIO.write(scaled, "png", bytes);
        return bytes.toByteArray();
    }

    private byte[] ico() throws IOException {
        ByteBuffer index = ByteBuffer.allocate(6 + 16 * WINDOWS_SIZES.size()).order(ByteOrder.LITTLE_ENDIAN);
        index.putShort((short) 0).putShort((short) 1).putShort((short) WINDOWS_SIZES.size());
        ByteArrayOutputStream pictures = new ByteArrayOutputStream();
        for (int size : WINDOWS_SIZES) {
            byte[] png = png(size);
            // Width and height (0 means 256), no palette, one plane, 32 bits, length, offset.
            index.put((byte) size)
                    .put((byte) size)
                    .putShort((short) 0)
                    .putShort((short) 1)
                    .putShort((short) 32);
            index.putInt(png.length).putInt(index.capacity() + pictures.size());
            pictures.writeBytes(png);
        }
        return ByteBuffer.allocate(index.capacity() + pictures.size())
                .put(index.flip())
                .put(pictures.toByteArray())
                .array();
    }

    private byte[] icns() throws IOException {
        ByteArrayOutputStream pictures = new ByteArrayOutputStream();
        for (Map.Entry<String, Integer> size : MAC_SIZES) {
            pictures.writeBytes(block(size.getKey(), png(size.getValue())));
        }
        return block("icns", pictures.toByteArray());
    }

    private static byte[] block(String type, byte[] body) {
        int length = 8 + body.length;
        return ByteBuffer.allocate(length)
                .put(type.getBytes(US_ASCII))
                .putInt(length)
                .put(body)
                .array();
    }
}
