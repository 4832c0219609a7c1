package dev.satchel.client.remotes.plain;

import com.google.common.collect.Iterators;
import com.google.common.collect.Streams;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;

/** A manifest or a snapshot of the manifests, generated line by line each time that it is read. */
public record GeneratedFile(Iterable<byte[]> lines) {
    public static final String MEDIA_TYPE = "application/jsonl";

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
