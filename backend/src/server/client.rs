//! Who is asking, and how often they may save.

use std::net::{IpAddr, Ipv6Addr, SocketAddr};
use std::num::NonZeroU32;
use std::time::Duration;

use axum::http::HeaderMap;
use governor::clock::Clock;
use governor::{DefaultKeyedRateLimiter, Quota, RateLimiter};
use ipnet::IpNet;

use super::error::{ApiError, ErrorCode};

const BYTES_PER_SAVE: usize = 64 * 1024;

#[derive(Clone, Copy)]
pub struct Client(pub IpAddr);

impl Client {
    /// Walks `X-Forwarded-For` back from the peer, as long as each step is one of our proxies.
    /// Whatever stands further left was written by the client.
    pub fn identify(peer: IpAddr, headers: &HeaderMap, proxies: &[IpNet]) -> Client {
        let lines = headers.get_all("x-forwarded-for").into_iter().rev();
        let mut hops = lines.flat_map(|line| line.as_bytes().rsplit(|&byte| byte == b','));
        let mut address = peer.to_canonical();
        while proxies.iter().any(|proxy| proxy.contains(&address)) {
            match hops.next().and_then(parse_hop) {
                Some(hop) => address = hop.to_canonical(),
                None => break,
            }
        }
        Client(address)
    }

    /// One IPv6 host may use every address of its /64.
    fn network(self) -> IpAddr {
        match self.0 {
            IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
            address => address,
        }
    }
}

fn parse_hop(hop: &[u8]) -> Option<IpAddr> {
    let hop = str::from_utf8(hop).ok()?.trim();
    let with_port = || hop.parse().ok().map(|address: SocketAddr| address.ip());
    hop.parse().ok().or_else(with_port)
}

pub struct SaveLimiter {
    limiter: DefaultKeyedRateLimiter<IpAddr>,
    per_minute: NonZeroU32,
}

impl SaveLimiter {
    /// A minute's allowance may be spent at once, as when a whole class presses Share.
    pub fn new(per_minute: NonZeroU32) -> SaveLimiter {
        SaveLimiter {
            limiter: RateLimiter::keyed(Quota::per_minute(per_minute)),
            per_minute,
        }
    }

    pub fn admit(&self, client: Client, bytes: usize) -> Result<(), ApiError> {
        let extra = u32::try_from(bytes / BYTES_PER_SAVE).unwrap_or(u32::MAX);
        let cost = NonZeroU32::MIN.saturating_add(extra).min(self.per_minute);
        let Ok(Err(refusal)) = self.limiter.check_key_n(&client.network(), cost) else {
            return Ok(());
        };
        let seconds = refusal.wait_time_from(self.limiter.clock().now()).as_secs() + 1;
        let message = format!(
            "Too many saves from your address: the limit is {} a minute. Try again in {seconds} s.",
            self.per_minute
        );
        Err(ApiError::new(ErrorCode::RateLimited, message)
            .retry_after(Duration::from_secs(seconds)))
    }

    pub fn forget_idle_clients(&self) {
        self.limiter.retain_recent();
        self.limiter.shrink_to_fit();
    }
}
