package dev.satchel.client.platform.link;

import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps how many connections have worked for each host, so that the next transfer need not search from the start. */
public final class LinkMemory {
    private static final Logger LOG = LoggerFactory.getLogger(LinkMemory.class);
    private static final int MOST_ENTRIES = 100;

    private final @Nullable Path file;

    /** With no file, it remembers nothing. */
    public LinkMemory(@Nullable Path file) {
        this.file = file;
    }

    /** Empty unless the round trip is much as it was then: a laptop may have moved to another link. */
    synchronized OptionalInt connections(String key, long roundTripNanos) {
        List<String> kept = Splitter.on(' ').splitToList(read().getProperty(key, ""));
        Integer connections = Ints.tryParse(kept.get(0));
        Long then = Longs.tryParse(kept.get(kept.size() - 1));
        return connections != null && then != null && Math.abs(roundTripNanos / 1_000_000 - then) <= then / 3
                ? OptionalInt.of(connections)
                : OptionalInt.empty();
    }

    synchronized void remember(String key, LinkFigures figures) {
        Properties all = read();
        if (file == null || (figures.connections() <= ConnectionTuner.START && !all.containsKey(key))) {
            return;
        }
        if (all.size() >= MOST_ENTRIES) {
            all.clear();
        }
        all.setProperty(key, figures.connections() + " " + figures.roundTrip().toMillis());
        // It is only a hint, so it is not forced, and a damaged file is ignored.
        try (OutputStream out = Files.newOutputStream(file)) {
            all.store(out, "The connections that worked, and the round trip in ms. This file may be deleted.");
        } catch (IOException e) {
            LOG.debug("The link's figures were not kept", e);
        }
    }

    private Properties read() {
        Properties all = new Properties();
        if (file != null && Files.exists(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                all.load(in);
            } catch (IOException | IllegalArgumentException e) {
                LOG.debug("The links' figures cannot be read", e);
            }
        }
        return all;
    }
}
