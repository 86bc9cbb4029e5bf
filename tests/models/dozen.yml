# Two latent and two infectious classes, treatment, vaccination, relapse and reinfection.
definitions:
  N: S + V + E1 + E2 + I1 + I2 + Q + T1 + T2 + H + R
  lambda: beta*(I1 + eta*I2)/N
equations:
  S: Lambda - lambda*S - (mu + v)*S + w*V
  V: v*S - sigma*lambda*V - (mu + w)*V
  E1: lambda*(S + sigma*V + rho*R) - (k1 + e + mu)*E1
  E2: e*E1 - (k2 + mu)*E2 - x*lambda*E2
  I1: k1*E1 + k2*E2 + x*lambda*E2 - (a + t1 + mu + d)*I1 + omega*R
  I2: a*I1 - (t2 + mu + d)*I2
  Q: t1*I1 - (q + mu)*Q
  T1: q*Q - (g1 + mu)*T1
  T2: t2*I2 - (g2 + h + mu)*T2
  H: h*T2 - (g3 + mu)*H
  R: g1*T1 + g2*T2 + g3*H - rho*lambda*R - (mu + omega)*R
  D: d*(I1 + I2)
infected: [E1, E2, I1, I2, Q, T1, T2, H, R]
parameters:
  {Lambda: 1500, mu: 0.015, beta: 12, eta: 0.5, v: 0.1, w: 0.05, sigma: 0.4, rho: 0.3, k1: 0.1,
   k2: 0.001, e: 0.8, x: 0.2, a: 0.3, t1: 0.7, t2: 0.5, d: 0.15, omega: 0.004, q: 6, g1: 2,
   g2: 1, g3: 3, h: 0.2}
