package dev.satchel.client.remotes.plain;

import com.google.common.collect.Iterators;
import com.google.common.collect.Streams;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;

/** One of Satchel's own files, made line by line each time that it is read. */
public final class GeneratedFile {
    public static final String MEDIA_TYPE = "application/jsonl";

    private final Iterable<byte[]> lines;

    GeneratedFile(Iterable<byte[]> lines) {
        this.lines = lines;
    }

    public long size() {
        return Streams.stream(lines).mapToLong(line -> line.length + 1L).sum();
    }

    public InputStream open() {
        return new SequenceInputStream(Iterators.asEnumeration(Iterators.transform(lines.iterator(), line -> {
            byte[] ended = Arrays.copyOf(line, line.length + 1);
            ended[line.length] = '\n';
            return new ByteArrayInputStream(ended);
        })));
    }
}
