package dev.satchel.client.facade;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import com.google.inject.multibindings.MapBinder;
import dev.satchel.client.Home;
import dev.satchel.client.Inspector;
import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.Support;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.courier.Courier;
import dev.satchel.client.courier.Dispatch;
import dev.satchel.client.download.DownloadModule;
import dev.satchel.client.ignore.GitStyleRules;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.remote.RemoteProvider;
import dev.satchel.client.remote.dav.DavRemoteProvider;
import dev.satchel.client.remote.folder.FolderRemoteProvider;
import dev.satchel.client.remote.form.FormRemoteProvider;
import dev.satchel.client.remote.s3.S3RemoteProvider;
import dev.satchel.client.remote.satchel.SatchelRemoteProvider;
import dev.satchel.client.remote.tus.TusRemoteProvider;
import dev.satchel.client.source.IgnoreRules;
import dev.satchel.client.support.HomeSupport;
import dev.satchel.client.upload.UploadCourier;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.time.Clock;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Binds {@link Satchel} for one home folder. It needs bindings of {@link Settings} and {@link Remotes}, as {@code
 * ConfigModule} has. To use {@link RemoteAddress#EMBEDDED}, also give it an {@link EmbeddedServer}.
 */
public final class ClientModule extends AbstractModule {
    private final Home home;

    private final Supplier<Journal> journal;

    public ClientModule(Path home) {
        this.home = new Home(home);
        this.journal = () -> Journal.open(this.home);
    }

    public ClientModule(EarlyJournal journal) {
        this.home = journal.home();
        this.journal = journal::await;
    }

    @Override
    protected void configure() {
        bind(Home.class).toInstance(home);
        bind(Clock.class).toInstance(Clock.systemUTC());
        bind(Satchel.class).to(HomeSatchel.class);
        bind(Outbox.class).to(JournalOutbox.class);
        bind(Inspector.class).to(JournalInspector.class);
        bind(Support.class).to(HomeSupport.class);
        bind(Dispatch.class).to(JournalDispatch.class);
        bind(IgnoreRules.class).to(GitStyleRules.class);

        install(new DownloadModule());
        MapBinder.newMapBinder(binder(), TransactionInfo.Kind.class, Courier.class)
                .addBinding(TransactionInfo.Kind.UPLOAD)
                .to(UploadCourier.class);

        MapBinder<String, RemoteProvider> remotes =
                MapBinder.newMapBinder(binder(), String.class, RemoteProvider.class);
        Stream.of("http", "https", RemoteAddress.EMBEDDED.scheme())
                .forEach(scheme -> remotes.addBinding(scheme).to(SatchelRemoteProvider.class));
        Stream.of("form+http", "form+https")
                .forEach(scheme -> remotes.addBinding(scheme).to(FormRemoteProvider.class));
        Stream.of("tus+http", "tus+https")
                .forEach(scheme -> remotes.addBinding(scheme).to(TusRemoteProvider.class));
        remotes.addBinding("file").to(FolderRemoteProvider.class);
        Stream.of("dav", "davs").forEach(scheme -> remotes.addBinding(scheme).to(DavRemoteProvider.class));
        remotes.addBinding("s3").to(S3RemoteProvider.class);
    }

    @Provides
    @Singleton
    Journal journal() {
        return journal.get();
    }
}
