package dev.satchel.server.files;

import static java.util.stream.Collectors.toCollection;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

class RequestConditionsTest {
    private static final Sha256 CONTENT = Sha256.of(new byte[1]);
    private static final Entry FILE = Entry.file(RemotePath.of("a"), 1, CONTENT, Instant.EPOCH, false, Metadata.NONE);

    @Property(seed = "63", tries = 200)
    void findsATagAnywhereInAListAndNowhereElse(
            @ForAll @Size(max = 5) List<@CharRange(from = '#', to = '~') @StringLength(max = 9) String> others,
            @ForAll @IntRange(max = 5) int place) {
        List<String> tags = others.stream().map(tag -> '"' + tag + '"').collect(toCollection(ArrayList::new));
        assertThat(new RequestConditions(null, String.join(", ", tags), null, null).isCached(FILE))
                .isFalse();

        tags.add(Math.min(place, tags.size()), FileHeaders.etag(CONTENT));
        assertThat(new RequestConditions(String.join(",", tags), String.join(" , ", tags), null, null).isCached(FILE))
                .isTrue();
    }
}
