/** Takes each kind of step once, in one order. */
export const EVERY_RULE = `signal ask: sig(nat), answer
thread Serve() = present ask(x) { match x { 0 -> 0, n -> if n < 9 { emit answer(n + 1) } else { 0 } } } else 0
main = Serve()
input 0 = emit ask(4)`;

export const CLOCK = `signal time
thread Clock(n) = emit time(n) | pause.Clock(n + 1)
main = Clock(0)`;

/** Shows the sum of all that it was given in earlier instants. */
export const ADDER = `region given < shown
signal add: sig[given](nat), total: sig[shown](nat), other: sig[shown](nat)
signal pass: sig[given](sig[given](nat)), bell: sig[given](unit), echo: sig[shown](unit)
fun plus([], n) = n
fun plus(x :: rest, n) = plus(rest, x + n)
thread Add(n) = emit total(n) | pause.Add(plus(!add, n))
thread Echo() = present bell { emit echo | pause.Echo() } else Echo()
main = Add(0) | Echo()`;

/** Hands the outside a private signal, and repeats what comes in on it. */
export const DOOR = `signal doors, heard
thread Open() = new door { emit doors(door) | pause.Listen(door) }
thread Listen(door: sig(nat)) = present door(x) { emit heard(x) | pause.Listen(door) } else Listen(door)
thread Hide(secret: sig(nat)) = pause.Hide(secret)
main = Open() | new secret { Hide(secret) }`;

export const COURIER = `thread Sender(post) = new secret { pause.Send(post, secret) }
thread Send(post, secret: sig(unit)) = emit post(secret)
thread Receiver(post) = present post(x) { pause.Keep(x) } else Receiver(post)
thread Keep(x) = pause.Last(x)
thread Last(x) = emit x
main = new post { Sender(post) | Receiver(post) }`;

export const RACE = `signal offer, taken
thread Take() = present offer(x) { emit taken(x) } else 0
thread Offer(n) = emit offer(n)
main = Take() | Offer(1) | Offer(2)`;

export const LISTING = `signal item, listed
thread Gather() = pause.Show(!item)
thread Show(l) = emit listed(l)
main = Gather()
input 0 = emit item(1) | emit item(2) | emit item(3)`;

export const SPIN = `signal s
thread Wait() = pause.Spin(s)
thread Spin(t) = emit t | Spin(t)
main = Wait()`;

/** Life on a torus, from a blinker in the second row. */
export const LIFE = `const W = 5
signal board[W][W]
fun count([]) = 0
fun count(_ :: rest) = succ(count(rest))
fun next(is, n) = n == 3 || (is && n == 2)
thread Cell(i, j, is, inbox, around) =
  if is { emit board[i][j] | Tell(inbox, around) } else { 0 } | pause.Cell(i, j, next(is, count(!inbox)), inbox, around)
thread Tell(from, around) = match around { [] -> 0, t :: rest -> emit t(letter(from)) | Tell(from, rest) }
type letter = letter(sig(letter))
main = new c[W][W] {
  for i in 0..W, j in 0..W {
    Cell(i, j, i == 1 && j >= 1 && j <= 3, c[i][j], [
      c[(i + W - 1) % W][(j + W - 1) % W], c[(i + W - 1) % W][j], c[(i + W - 1) % W][(j + 1) % W],
      c[i][(j + W - 1) % W], c[i][(j + 1) % W],
      c[(i + 1) % W][(j + W - 1) % W], c[(i + 1) % W][j], c[(i + 1) % W][(j + 1) % W],
    ])
  }
}`;
