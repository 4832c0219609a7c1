package dev.satchel.client.remotes.folder;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.Credentials;
import dev.satchel.client.Home;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.RemoteDescription;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.RemoteProvider;
import dev.satchel.client.remotes.plain.DigestNotes;
import dev.satchel.client.remotes.plain.PlainRemote;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import jakarta.inject.Inject;
import java.io.File;
import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** Opens {@code file:} addresses. */
public record FolderRemoteProvider(Home home) implements RemoteProvider {
    public static final List<String> SCHEMES = List.of("file");

    @Inject
    public FolderRemoteProvider {}

    @Override
    public RemoteDescription describe(RemoteAddress address) {
        return new RemoteDescription("Folder", null, RemoteDescription.SignIn.NONE)
                .with("Path", address.uri().getPath());
    }

    @Override
    public Remote open(RemoteAddress address, Supplier<Credentials> credentials) {
        return open(folderOf(address));
    }

    /** The remote for a folder of any file system. */
    public Remote open(Path folder) {
        Path seenMarker = home.folder().resolve("folders").resolve(DigestNotes.key(folder.toString()));
        return new PlainRemote(new FolderSite(new MountCheck(folder, seenMarker, MountTable.ofSystem())));
    }

    private static Path folderOf(RemoteAddress address) {
        URI uri = address.uri();
        String host = requireNonNullElse(uri.getRawAuthority(), "");
        String path = uri.getPath() + (uri.getQuery() == null ? "" : "?" + uri.getQuery());
        boolean windows = File.separatorChar == '\\';
        try {
            if (host.isEmpty() || host.equalsIgnoreCase("localhost")) {
                return Path.of(windows ? path.replaceFirst("^/(\\w:)/?", "$1/") : path);
            }
            if (windows) {
                return Path.of("//" + host + path);
            }
        } catch (InvalidPathException e) {
            throw notAFolder(address).causedBy(e);
        }
        throw notAFolder(address);
    }

    private static SatchelException notAFolder(RemoteAddress address) {
        return ProblemCode.INVALID_ADDRESS.exception(
                "'%s' is not the address of a folder. Write its whole path after three slashes, as file:///mnt/share.",
                address);
    }
}
