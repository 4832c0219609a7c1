package dev.satchel.client.remotes.plain;

import com.google.common.io.ByteStreams;
import dev.satchel.client.remote.UploadContent;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Instant;

/** A stored file followed by new content. A store of plain files takes an append as a put of both. */
record AppendedContent(SiteReader reader, SiteEntry head, boolean executable, UploadContent tail)
        implements UploadContent {
    @Override
    public long size() {
        return head.size() + tail.size();
    }

    @Override
    public Instant modified() {
        return tail.modified();
    }

    @Override
    public String fingerprint() {
        return DigestNotes.key(head.size() + " " + head.tag() + " " + tail.fingerprint());
    }

    @Override
    public InputStream open(long offset, long length) {
        long ofHead = Math.max(0, Math.min(head.size() - offset, length));
        InputStream rest = tail.open(Math.max(0, offset - head.size()), length - ofHead);
        return ofHead == 0 ? rest : new SequenceInputStream(ByteStreams.limit(reader.read(head, offset), ofHead), rest);
    }
}
