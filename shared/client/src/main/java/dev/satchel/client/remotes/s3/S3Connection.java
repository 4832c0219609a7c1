package dev.satchel.client.remotes.s3;

import dev.satchel.client.platform.http.HttpSender;
import dev.satchel.client.platform.link.ConnectionGate;
import dev.satchel.client.platform.link.LinkDirection;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.s3.S3Address;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProviderChain;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.ContainerCredentialsProvider;
import software.amazon.awssdk.auth.credentials.InstanceProfileCredentialsProvider;
import software.amazon.awssdk.auth.credentials.ProfileCredentialsProvider;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.auth.credentials.SystemPropertyCredentialsProvider;
import software.amazon.awssdk.auth.credentials.WebIdentityTokenFileCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.retry.RetryMode;
import software.amazon.awssdk.endpoints.Endpoint;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.endpoints.S3EndpointProvider;

/** The SDK's client for one bucket and one account. */
final class S3Connection implements AutoCloseable {
    private final SdkTransport transport;
    private final S3Client client;
    private final ConditionalWrites conditionalWrites = new ConditionalWrites();

    S3Connection(HttpSender http, S3Address address, AwsAccount account) {
        transport = new SdkTransport(http);
        ProfileFile profiles = profiles(account);
        String profile = account.get("AWS_PROFILE").orElse("default");
        Function<String, Optional<String>> inProfile =
                key -> profiles.profile(profile).flatMap(found -> found.property(key));
        String region = Optional.ofNullable(address.region())
                .or(() -> account.get("AWS_REGION", "AWS_DEFAULT_REGION"))
                .or(() -> inProfile.apply("region"))
                .orElse("us-east-1");
        Optional<URI> endpoint = Optional.ofNullable(address.endpoint())
                .or(() -> account.get("AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL")
                        .or(() -> inProfile.apply("endpoint_url"))
                        .map(S3Address::endpointOf));
        S3ClientBuilder builder = S3Client.builder()
                .httpClient(transport)
                .region(Region.of(region))
                .credentialsProvider(keys(account, profiles, profile))
                .putAuthScheme(new PayloadSigning())
                .endpointProvider(resolvingOnce())
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
                .serviceConfiguration(s3 -> s3.chunkedEncodingEnabled(false))
                .overrideConfiguration(all -> all.defaultProfileFile(profiles)
                        .defaultProfileName(profile)
                        .retryStrategy(RetryMode.STANDARD));
        client = endpoint.map(uri -> builder.endpointOverride(uri).forcePathStyle(true))
                .orElseGet(() -> builder.crossRegionAccessEnabled(true))
                .build();
    }

    <T> T call(SdkTransport.Call call, Function<S3Client, T> request) {
        return transport.runWith(call, () -> request.apply(client));
    }

    Optional<ConnectionGate> gate(LinkDirection direction) {
        return transport.gate(direction);
    }

    ConditionalWrites conditionalWrites() {
        return conditionalWrites;
    }

    @Override
    public void close() {
        client.close();
    }

    /** The SDK would go through all of its rules twice for each request, though none of them looks at the key. */
    private static S3EndpointProvider resolvingOnce() {
        S3EndpointProvider rules = S3EndpointProvider.defaultProvider();
        Map<List<?>, CompletableFuture<Endpoint>> resolved = new ConcurrentHashMap<>();
        return request -> resolved.computeIfAbsent(
                Arrays.asList(
                        request.bucket(),
                        request.region(),
                        request.useGlobalEndpoint(),
                        request.useS3ExpressControlEndpoint(),
                        request.disableAccessPoints(),
                        request.disableS3ExpressSessionAuth()),
                same -> rules.resolveEndpoint(request));
    }

    /** The SDK reads this process's variables, which are not the command's if that has been forwarded. */
    private static AwsCredentialsProvider keys(AwsAccount account, ProfileFile profiles, String profile) {
        Optional<String> key = account.get(AwsAccount.KEY);
        if (key.isPresent()) {
            String secret = account.get(AwsAccount.SECRET)
                    .filter(text -> !text.isEmpty())
                    .orElseThrow(AwsAccount::noKeys);
            return StaticCredentialsProvider.create(account.get(AwsAccount.SESSION)
                    .<AwsCredentials>map(session -> AwsSessionCredentials.create(key.get(), secret, session))
                    .orElseGet(() -> AwsBasicCredentials.create(key.get(), secret)));
        }
        AwsCredentialsProvider fromProfile = ProfileCredentialsProvider.builder()
                .profileFile(profiles)
                .profileName(profile)
                .build();
        AwsCredentialsProvider chain = account.get("AWS_PROFILE").isPresent()
                ? fromProfile
                : fallbacks(account, fromProfile, profiles, profile);
        return () -> {
            try {
                return chain.resolveCredentials();
            } catch (SdkException | IllegalStateException e) {
                throw AwsAccount.noKeys().causedBy(e);
            }
        };
    }

    /** The SDK's default chain, without the keys in this process's environment, which belong to another command. */
    private static AwsCredentialsProvider fallbacks(
            AwsAccount account, AwsCredentialsProvider fromProfile, ProfileFile profiles, String profile) {
        AwsCredentialsProviderChain.Builder chain = AwsCredentialsProviderChain.builder()
                .addCredentialsProvider(SystemPropertyCredentialsProvider.create());
        if (account.sharesWithProcess("AWS_WEB_IDENTITY_TOKEN_FILE", "AWS_ROLE_ARN")) {
            chain.addCredentialsProvider(WebIdentityTokenFileCredentialsProvider.create());
        }
        chain.addCredentialsProvider(fromProfile);
        if (account.sharesWithProcess("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI", "AWS_CONTAINER_CREDENTIALS_FULL_URI")) {
            chain.addCredentialsProvider(ContainerCredentialsProvider.builder().build());
        }
        if (account.get("AWS_EC2_METADATA_DISABLED")
                .filter("true"::equalsIgnoreCase)
                .isEmpty()) {
            chain.addCredentialsProvider(InstanceProfileCredentialsProvider.builder()
                    .profileFile(profiles)
                    .profileName(profile)
                    .build());
        }
        return chain.build();
    }

    private static ProfileFile profiles(AwsAccount account) {
        Path own = Path.of(System.getProperty("user.home"), ".aws");
        ProfileFile.Aggregator all = ProfileFile.aggregator();
        add(
                all,
                account.get("AWS_SHARED_CREDENTIALS_FILE").map(Path::of).orElse(own.resolve("credentials")),
                ProfileFile.Type.CREDENTIALS);
        add(
                all,
                account.get("AWS_CONFIG_FILE").map(Path::of).orElse(own.resolve("config")),
                ProfileFile.Type.CONFIGURATION);
        return all.build();
    }

    private static void add(ProfileFile.Aggregator all, Path file, ProfileFile.Type type) {
        try {
            if (Files.isRegularFile(file)) {
                all.addFile(ProfileFile.builder().content(file).type(type).build());
            }
        } catch (IllegalArgumentException | UncheckedIOException e) {
            // The cause may quote a line with a secret in it.
            throw ProblemCode.INVALID_SETTING.exception("%s cannot be read as a file of AWS profiles. Check it.", file);
        }
    }
}
