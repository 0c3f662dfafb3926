use std::fmt;

#[derive(Clone, Debug)]
pub enum StoreError {
    NotFound,
    TakenDown,
    WrongSecret,
    StaleVersion { current: i64 },
    QuotaReached,
    DiskFull { cause: String },
    Unavailable { cause: String },
}

impl StoreError {
    pub fn unavailable(cause: impl fmt::Display) -> StoreError {
        let cause = cause.to_string();
        StoreError::Unavailable { cause }
    }
}

/// SQLite's FULL, IOERR_WRITE (a quota or a file size limit) and IOERR_SHMSIZE, and PostgreSQL's
/// `disk_full`.
const DISK_FULL_CODES: [&str; 4] = ["13", "778", "4874", "53100"];

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> StoreError {
        match error {
            sqlx::Error::Database(error) => {
                let cause = error.message().to_owned();
                match error.code() {
                    Some(code) if DISK_FULL_CODES.contains(&&*code) => {
                        StoreError::DiskFull { cause }
                    }
                    _ => StoreError::Unavailable { cause },
                }
            }
            sqlx::Error::PoolTimedOut => StoreError::unavailable("it accepts no connection"),
            error => StoreError::unavailable(error),
        }
    }
}

impl fmt::Display for StoreError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            StoreError::NotFound => write!(f, "nothing is stored under this id"),
            StoreError::TakenDown => write!(f, "it was taken down"),
            StoreError::WrongSecret => write!(f, "the secret is wrong"),
            StoreError::StaleVersion { current } => write!(f, "its version is now {current}"),
            StoreError::QuotaReached => write!(f, "the limit of --max-storage is reached"),
            StoreError::DiskFull { cause } => write!(f, "the database's disk is full: {cause}"),
            StoreError::Unavailable { cause } => write!(f, "the database is unavailable: {cause}"),
        }
    }
}

impl std::error::Error for StoreError {}
