package dev.satchel.client.gather;

import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Workspace;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The one workspace of each remote. */
@Singleton
public final class WorkspaceRegistry {
    private final Map<RemoteAddress, Workspace> workspaces = new ConcurrentHashMap<>();
    private final RemoteWorkspace.Parts parts;

    @Inject
    WorkspaceRegistry(RemoteWorkspace.Parts parts) {
        this.parts = parts;
    }

    public Workspace of(RemoteAddress address) {
        return workspaces.computeIfAbsent(address, same -> new RemoteWorkspace(address, parts));
    }
}
