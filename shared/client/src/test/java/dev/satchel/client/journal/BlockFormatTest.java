package dev.satchel.client.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BlockFormatTest {
    @Property(seed = "20261221")
    void whatIsWrittenIsReadBack(
            @ForAll List<Long> numbers, @ForAll String text, @ForAll byte[] bytes, @ForAll boolean flag) {
        BlockReader in = new BlockReader(new BlockWriter()
                .list(numbers, BlockWriter::number)
                .text(text)
                .optional(flag ? bytes : null, BlockWriter::bytes)
                .flag(flag)
                .toBytes());

        assertThat(in.list(BlockReader::number)).isEqualTo(numbers);
        assertThat(in.text()).isEqualTo(text);
        assertThat(in.<byte[]>optional(BlockReader::bytes)).isEqualTo(flag ? bytes : null);
        assertThat(in.flag()).isEqualTo(flag);
    }
}
