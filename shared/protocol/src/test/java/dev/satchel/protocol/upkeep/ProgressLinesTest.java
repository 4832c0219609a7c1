package dev.satchel.protocol.upkeep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ProgressLinesTest {
    @Property(seed = "1", tries = 300)
    void theReaderHearsEachFaultAndLeavesWhatFollowsTheOutcome(
            @ForAll("sentences") List<String> faults, @ForAll byte[] product) throws IOException {
        InputStream in =
                new SequenceInputStream(new ByteArrayInputStream(reply(faults)), new ByteArrayInputStream(product));
        ByteArrayOutputStream heard = new ByteArrayOutputStream();
        ProgressLines echo = new ProgressLines(heard);

        echo.succeed(ProgressLines.follow(in, ProgressLines.READY, echo), ProgressLines.READY);

        assertThat(heard.toByteArray()).isEqualTo(reply(faults));
        assertThat(in.readAllBytes()).isEqualTo(product);
    }

    @Property(seed = "2", tries = 300)
    void aReplyThatIsCutAnywhereHasNoOutcome(@ForAll("sentences") List<String> faults, @ForAll int cut) {
        byte[] reply = reply(faults);
        InputStream in = new ByteArrayInputStream(reply, 0, Math.floorMod(cut, reply.length));

        assertThatThrownBy(() -> ProgressLines.follow(in, ProgressLines.READY, UpkeepListener.NONE))
                .isInstanceOf(EOFException.class);
    }

    @Provide
    Arbitrary<List<String>> sentences() {
        return Arbitraries.strings()
                .withChars("a\n\r\"\\{}é")
                .ofMaxLength(9)
                .list()
                .ofMaxSize(4);
    }

    private static byte[] reply(List<String> faults) {
        ByteArrayOutputStream reply = new ByteArrayOutputStream();
        ProgressLines commentary = new ProgressLines(reply);
        faults.forEach(commentary::fault);
        commentary.succeed(true, ProgressLines.READY);
        return reply.toByteArray();
    }
}
