package dev.satchel.desktop.window.details;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.desktop.window.Models;
import dev.satchel.protocol.Sha256;
import dev.satchel.testkit.FileTree;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class PreviewViewModelTest {
    @RegisterExtension
    final Models models = new Models();

    @Test
    void aDeliveredPictureIsFetchedAndMadeSmall() throws IOException {
        BufferedImage wide = new BufferedImage(2400, 1200, BufferedImage.TYPE_INT_RGB);
        wide.setRGB(0, 0, 0xff8000);
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        ImageIO.write(wide, "png", png);
        models.server().rival().file(models.path("wide.PNG"), png.toByteArray()).commit();
        PreviewViewModel preview = models.get(PreviewViewModel.class);

        models.select("wide.PNG");

        models.until(() -> assertThat(preview.picture().get()).isPresent());
        Thumbnail small = preview.picture().get().orElseThrow();
        assertThat(List.of(small.width(), small.height(), small.pixels()[0])).containsExactly(240, 120, 0xffff8000);
        assertThat(models.get(DetailsViewModel.class).checksum().getValue())
                .isEqualTo(Sha256.of(png.toByteArray()).toString());
    }

    @Test
    void aDamagedPictureHasNoPreview(@TempDir Path temp) {
        byte[] cutOff = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n', 0, 0};

        assertThat(Thumbnail.read(FileTree.at(temp).file("a.png", cutOff).resolve("a.png")))
                .isEmpty();
    }
}
