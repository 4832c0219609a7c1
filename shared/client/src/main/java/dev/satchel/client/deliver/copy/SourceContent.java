package dev.satchel.client.deliver.copy;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.satchel.client.LocalContent;
import dev.satchel.client.SourceFile;
import dev.satchel.client.platform.disk.SourceFiles;
import dev.satchel.client.remote.UploadContent;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** Reads {@link LocalContent}, from the private copy where that has it. */
public record SourceContent(LocalContent content, PrivateCopy copy) implements UploadContent {

    @Override
    public long size() {
        return content.size();
    }

    @Override
    public Instant modified() {
        return content.modified();
    }

    @Override
    public boolean executable() {
        return content.files().get(0).executable();
    }

    @Override
    public String fingerprint() {
        Hasher hasher = Hashing.murmur3_128().newHasher();
        content.files()
                .forEach(
                        file -> hasher.putUnencodedChars(file.path().toString()).putLong(file.stamp()));
        return hasher.hash().toString();
    }

    @Override
    public InputStream open(long offset, long length) {
        Objects.checkFromIndexSize(offset, /* size= */ length, /* length= */ size());
        List<InputStream> parts = new ArrayList<>();
        long start = 0;
        for (SourceFile file : content.files()) {
            long from = Math.max(offset, start);
            long to = Math.min(offset + length, start + file.size());
            if (from < to) {
                parts.add(copy.open(file, from - start, to - from));
            } else if (file.size() == 0 && copy.entriesOf(file).isEmpty()) {
                SourceFiles.check(file);
            }
            start += file.size();
        }
        return parts.size() == 1 ? parts.get(0) : new SequenceInputStream(Collections.enumeration(parts));
    }
}
