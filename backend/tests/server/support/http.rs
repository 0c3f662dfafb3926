//! Requests to a test's server.

use std::io::Write;
use std::net::{SocketAddr, TcpStream};

use serde_json::{Value, json};
use ureq::Agent;
use ureq::http::{Request, Response};

use super::PATIENCE;

const JSON: (&str, &str) = ("content-type", "application/json");

pub struct Client {
    pub address: SocketAddr,
    agent: Agent,
}

#[derive(Debug)]
pub struct Reply(Response<String>);

impl Client {
    pub fn new(address: SocketAddr) -> Client {
        let settings = Agent::config_builder()
            .http_status_as_error(false)
            .proxy(None)
            .timeout_global(Some(PATIENCE));
        let agent = settings.build().into();
        Client { address, agent }
    }

    pub fn try_request(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: &[u8],
    ) -> Result<Reply, ureq::Error> {
        let url = format!("http://{}{path}", self.address);
        let mut request = Request::builder().method(method).uri(url);
        for (name, value) in headers {
            request = request.header(*name, *value);
        }
        let (head, mut body) = self.agent.run(request.body(body)?)?.into_parts();
        Ok(Reply(Response::from_parts(head, body.read_to_string()?)))
    }

    pub fn request(&self, method: &str, path: &str, headers: &[(&str, &str)]) -> Reply {
        self.try_request(method, path, headers, &[]).unwrap()
    }

    pub fn get(&self, path: &str) -> Reply {
        self.request("GET", path, &[])
    }

    pub fn send(&self, method: &str, path: &str, headers: &[(&str, &str)], body: &Value) -> Reply {
        let headers = [headers, &[JSON]].concat();
        self.try_request(method, path, &headers, body.to_string().as_bytes())
            .unwrap()
    }

    pub fn post(&self, path: &str, body: &Value) -> Reply {
        self.send("POST", path, &[], body)
    }

    pub fn try_post_share(&self, body: &[u8]) -> Result<Reply, ureq::Error> {
        self.try_request("POST", "/api/shares", &[JSON], body)
    }

    pub fn post_source(&self, source: &str) -> Reply {
        self.post("/api/shares", &json!({ "source": source }))
    }

    /// Saves a share, and returns its id.
    #[track_caller]
    pub fn save(&self, source: &str) -> String {
        self.post_source(source).expect(201).field("id")
    }

    #[track_caller]
    pub fn source(&self, id: &str) -> String {
        self.get(&format!("/api/shares/{id}"))
            .expect(200)
            .field("source")
    }

    /// Creates a collection, and returns its id and its secret.
    #[track_caller]
    pub fn create_collection(&self, content: &Value) -> (String, String) {
        let created = self.post("/api/collections", content).expect(201);
        (created.field("id"), created.field("secret"))
    }

    pub fn edit_collection(&self, id: &str, secret: &str, edited: &Value) -> Reply {
        let secret = [("authorization", &*format!("Bearer {secret}"))];
        self.send("PUT", &format!("/api/collections/{id}"), &secret, edited)
    }

    /// A bare connection on which `start` has been sent, for clients that are slow.
    pub fn connect(&self, start: &str) -> TcpStream {
        let mut stream = TcpStream::connect(self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(start.as_bytes()).unwrap();
        stream
    }
}

impl Reply {
    pub fn status(&self) -> u16 {
        self.0.status().as_u16()
    }

    pub fn text(&self) -> &str {
        self.0.body()
    }

    pub fn json(&self) -> Value {
        assert_eq!(self.header("content-type"), "application/json");
        serde_json::from_str(self.text()).unwrap()
    }

    pub fn field(&self, name: &str) -> String {
        self.json()[name].as_str().unwrap().to_owned()
    }

    /// Empty if it is absent.
    pub fn header(&self, name: &str) -> &str {
        let value = self.0.headers().get(name);
        value.map_or("", |value| value.to_str().unwrap())
    }

    #[track_caller]
    pub fn expect(self, status: u16) -> Reply {
        assert_eq!(self.status(), status, "{}", self.text());
        self
    }

    /// Returns the message.
    #[track_caller]
    pub fn expect_error(&self, status: u16, code: &str) -> String {
        assert_eq!(self.status(), status, "{}", self.text());
        let error = &self.json()["error"];
        assert_eq!(error["code"], code);
        error["message"].as_str().unwrap().to_owned()
    }
}
