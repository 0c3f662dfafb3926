//! What an operator may set.

use std::net::IpAddr;
use std::num::NonZeroU32;
use std::time::Duration;

use bytesize::ByteSize;
use ipnet::IpNet;
use url::Url;

#[derive(clap::Args)]
pub struct Settings {
    /// The address at which users reach this server, for the links that it hands out
    #[arg(long, env = "SPI_PUBLIC_URL", value_name = "URL", value_parser = parse_public_url)]
    public_url: Option<String>,

    /// A proxy (an address or a network) whose X-Forwarded-For is believed; may be repeated
    #[arg(
        long = "trusted-proxy",
        env = "SPI_TRUSTED_PROXY",
        value_name = "NETWORK",
        value_delimiter = ',',
        value_parser = parse_network
    )]
    pub(super) trusted_proxies: Vec<IpNet>,

    /// The largest share or collection
    #[arg(
        long,
        env = "SPI_MAX_SHARE_SIZE",
        value_name = "SIZE",
        default_value = "1MiB"
    )]
    pub(super) max_share_size: ByteSize,

    /// The most that shares and collections may take in all
    #[arg(
        long,
        env = "SPI_MAX_STORAGE",
        value_name = "SIZE",
        default_value = "10GiB"
    )]
    pub max_storage: ByteSize,

    /// Saves that one address may make in a minute; a large one counts once for each 64 KiB
    #[arg(
        long,
        env = "SPI_SAVES_PER_MINUTE",
        value_name = "N",
        default_value = "2400"
    )]
    pub(super) saves_per_minute: NonZeroU32,

    /// How long to wait for a request's headers, for its body, and for requests at shutdown
    #[arg(
        long,
        env = "SPI_TIMEOUT",
        value_name = "SECONDS",
        default_value_t = 30,
        value_parser = clap::value_parser!(u32).range(1..)
    )]
    timeout: u32,
}

impl Settings {
    pub(super) fn timeout(&self) -> Duration {
        Duration::from_secs(self.timeout.into())
    }

    /// A link to `path`. It is never made from a request's `Host`, which the client chooses.
    pub(super) fn link(&self, path: std::fmt::Arguments) -> String {
        format!("{}/{path}", self.public_url.as_deref().unwrap_or_default())
    }
}

fn parse_public_url(text: &str) -> Result<String, &'static str> {
    Url::parse(text)
        .ok()
        .filter(|url| matches!(url.scheme(), "http" | "https"))
        .filter(|url| url.query().is_none() && url.fragment().is_none())
        .map(|url| url.as_str().trim_end_matches('/').to_owned())
        .ok_or("expected an address such as https://example.org/spi")
}

fn parse_network(text: &str) -> Result<IpNet, &'static str> {
    text.parse()
        .or_else(|_| text.parse::<IpAddr>().map(IpNet::from))
        .map_err(|_| "expected an address or a network, such as 127.0.0.1 or 192.0.2.0/24")
}
