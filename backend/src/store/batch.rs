//! Requests that wait at the same time go to the database together. Many reads then cost one round
//! trip and many saves one flush of the disk, with no cache to go stale. A lone request never waits.

use tokio::sync::{mpsc, oneshot};

use super::StoreError;
use super::database::within_deadline;

pub const LARGEST_BATCH: usize = 64;
const LONGEST_QUEUE: usize = 4096;

pub type Answers<Answer> = Vec<Result<Answer, StoreError>>;
type Job<Request, Answer> = (Request, oneshot::Sender<Result<Answer, StoreError>>);

pub struct Batcher<Request, Answer> {
    queue: mpsc::Sender<Job<Request, Answer>>,
}

impl<Request: Send + 'static, Answer: Send + 'static> Batcher<Request, Answer> {
    /// `serve` answers its requests in order, or fails them all.
    pub fn spawn<Work>(serve: impl Fn(Vec<Request>) -> Work + Send + 'static) -> Self
    where
        Work: Future<Output = Result<Answers<Answer>, StoreError>> + Send,
    {
        let (queue, mut waiting) = mpsc::channel::<Job<Request, Answer>>(LONGEST_QUEUE);
        tokio::spawn(async move {
            let mut jobs = Vec::new();
            while waiting.recv_many(&mut jobs, LARGEST_BATCH).await > 0 {
                let wanted = jobs.drain(..).filter(|(_, reply)| !reply.is_closed());
                let (requests, replies): (Vec<_>, Vec<_>) = wanted.unzip();
                if requests.is_empty() {
                    continue;
                }
                let answers = within_deadline(serve(requests)).await;
                let answers = answers
                    .unwrap_or_else(|error| replies.iter().map(|_| Err(error.clone())).collect());
                for (reply, answer) in replies.into_iter().zip(answers) {
                    // The client may have left.
                    let _ = reply.send(answer);
                }
            }
        });
        Batcher { queue }
    }

    pub async fn ask(&self, request: Request) -> Result<Answer, StoreError> {
        within_deadline(async {
            let (reply, answer) = oneshot::channel();
            let queued = self.queue.send((request, reply)).await;
            queued.map_err(StoreError::unavailable)?;
            answer.await.map_err(StoreError::unavailable)?
        })
        .await
    }
}
