package dev.satchel.client.remotes.dav;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Credentials;
import dev.satchel.client.platform.http.HttpSender;
import dev.satchel.client.platform.http.HttpSettings;
import dev.satchel.client.remotes.plain.PlainSite;
import dev.satchel.client.remotes.plain.SiteReader;
import dev.satchel.storage.settings.Settings;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.traits.Trait;

/**
 * A collection on a WebDAV server.
 *
 * @param base its HTTP address, with no last slash
 */
record DavSite(
        HttpSender http,
        Settings settings,
        String base,
        @Nullable String user,
        Supplier<Credentials> credentials) implements PlainSite {
    private static final Pattern NEXTCLOUD = Pattern.compile("(.*?/remote\\.php)/(?:dav/files/([^/]+)|webdav)(?:/.*)?");

    @Override
    public Traits traits() {
        int streams = HttpSettings.fewStreams(settings);
        return new Traits(
                streams,
                streams,
                uploads().isPresent()
                        ? Set.of(Trait.REAL_FOLDERS, Trait.RESUMES_WITHIN_FILE)
                        : Set.of(Trait.REAL_FOLDERS));
    }

    @Override
    public SiteReader openReader(Cancellation cancellation) {
        return new DavReader(
                this, new DavRequests(http, base, user, credentials.get().secret(), cancellation));
    }

    /** Where a Nextcloud takes this user's chunks, if the address looks like one. */
    Optional<String> uploads() {
        Matcher address = NEXTCLOUD.matcher(base);
        return address.matches()
                ? Optional.ofNullable(address.group(2))
                        .or(() -> Optional.ofNullable(user).map(DavHrefs::encode))
                        .map(name -> address.group(1) + "/dav/uploads/" + name)
                : Optional.empty();
    }
}
